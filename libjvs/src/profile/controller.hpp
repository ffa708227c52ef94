#pragma once

#include "mapping/controller.hpp"
#include "profile/value.hpp"

namespace jvs::profile {

/// Every controller file in the folders that a setting names (it may be null), then the shipped ones.
/// Throws UsageError if any is wrong.
[[nodiscard]] std::vector<mapping::ControllerProfile> load_controllers(const Value* folders);

} // namespace jvs::profile
