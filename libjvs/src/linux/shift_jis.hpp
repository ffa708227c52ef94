#pragma once

#include <string>
#include <string_view>

namespace jvs::os {

/// Shift-JIS (as code page 932) to UTF-8. A byte that is not valid there becomes U+FFFD.
/// Control characters pass through: see text::printable.
[[nodiscard]] std::string from_shift_jis(std::string_view bytes);

} // namespace jvs::os
