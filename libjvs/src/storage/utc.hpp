#pragma once

#include <chrono>
#include <string>

namespace jvs::storage {

/// "2001-03-22T09:30:00Z"
[[nodiscard]] std::string utc_text(std::chrono::sys_seconds time);

} // namespace jvs::storage
