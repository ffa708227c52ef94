#pragma once

#include "linux/descriptor.hpp"

namespace jvs::os {

/// Dates the moments of now(), and keeps the spans between them exact.
class WallClock {
public:
    /// Follows a clock that has been set, as a Raspberry Pi's is some time after it boots.
    void follow() noexcept {
        const auto offset = std::chrono::system_clock::now().time_since_epoch() - now();
        if (std::chrono::abs(offset - offset_) > std::chrono::seconds(1))
            offset_ = offset;
    }

    /// Counted from 1970.
    [[nodiscard]] std::chrono::microseconds date(std::chrono::nanoseconds moment) const noexcept {
        return std::chrono::floor<std::chrono::microseconds>(moment + offset_);
    }

private:
    std::chrono::nanoseconds offset_ = std::chrono::system_clock::now().time_since_epoch() - now();
};

} // namespace jvs::os
