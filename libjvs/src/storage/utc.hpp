#pragma once

#include <chrono>
#include <string>

namespace jvs::storage {

[[nodiscard]] inline std::chrono::sys_seconds utc_now() noexcept {
    return std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
}

/// "2001-03-22T09:30:00Z"
[[nodiscard]] std::string utc_text(std::chrono::sys_seconds time);

} // namespace jvs::storage
