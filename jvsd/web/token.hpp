#pragma once

#include "linux/files.hpp"

namespace jvsd::web {

using namespace jvs;

/// 100 random bits, spelled so as to be easy to type on a phone: "k3vx-9qtm-..."
[[nodiscard]] std::string random_token();

/// The token in a file, which is made if it is missing. Throws Error if it is not the owner's alone.
[[nodiscard]] std::string load_token(const os::Path& file);

/// Compares in a time that does not tell how much of a guess was right.
[[nodiscard]] bool is_same_token(std::string_view guess, std::string_view token) noexcept;

} // namespace jvsd::web
