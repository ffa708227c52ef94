#pragma once

#include "mapping/layout.hpp"
#include "profile/value.hpp"

namespace jvs::profile {

/// Loads the layout that `name` stands for: one in the folders that a setting names (it may be
/// null), a shipped one, or a file. Throws UsageError. mapping::bind fits it to the boards.
[[nodiscard]] mapping::Layout load_layout(const Value& name, const Value* folders = nullptr);

} // namespace jvs::profile
