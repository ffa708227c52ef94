// The kernel's names for keys and axes, as evtest prints them.
#pragma once

#include "mapping/device_info.hpp"

#include <optional>
#include <vector>

namespace jvs::os {

/// Reads BTN_SOUTH, ABS_X, EV_REL, INPUT_PROP_DIRECT, IR_X, or CODE_704 for a key with no name.
/// Any letter case will do, and `-` for `_`.
[[nodiscard]] std::optional<mapping::Code> parse_code(std::string_view name);
[[nodiscard]] std::string code_name(mapping::Code code);
/// For suggestions.
[[nodiscard]] std::vector<std::string> code_names();

/// Every key, axis, event type and property that the kernel can describe.
[[nodiscard]] std::vector<mapping::Code> kernel_codes();

} // namespace jvs::os
