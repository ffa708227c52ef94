#pragma once

#include <jvs/link/frame.hpp>

#include <string_view>

namespace jvs::ps1 {

/// For files that people take for a card or a save: what it is, and what would work. Empty for any other.
[[nodiscard]] std::string_view explain_foreign(Bytes file) noexcept;

} // namespace jvs::ps1
