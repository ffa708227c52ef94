#pragma once

#include "profile/value.hpp"

#include <chrono>
#include <optional>

namespace jvsd {

/// The time that a cabinet's clock is set to: local time, a zone's, or a fixed date.
/// Once it is made, it neither allocates nor reads a file.
class CabinetClock {
public:
    /// Reads a calendar's `zone` and `date` options. Throws UsageError.
    explicit CabinetClock(const jvs::profile::Value& options);

    /// A fixed date starts afresh for each cabinet, and runs on from there.
    void start_conversation(std::chrono::sys_seconds now) noexcept { start_ = now; }
    [[nodiscard]] std::chrono::local_seconds at(std::chrono::sys_seconds now) const noexcept;

    /// "local time", "Asia/Tokyo" or the date.
    [[nodiscard]] const std::string& description() const noexcept { return description_; }

    /// A zone's distance from UTC, from a moment on.
    struct Period {
        std::chrono::sys_seconds from;
        std::chrono::seconds offset;
    };

private:
    std::string description_ = "local time";
    std::vector<Period> periods_;
    std::optional<std::chrono::local_seconds> fixed_;
    std::chrono::sys_seconds start_;
};

} // namespace jvsd
