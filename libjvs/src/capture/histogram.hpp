#pragma once

#include "capture/record.hpp"

#include <algorithm>
#include <bit>
#include <vector>

namespace jvs::capture {

/// Spans of time in bounded memory. Quantiles are exact up to 256 microseconds, and within 1% above.
class Histogram {
public:
    /// `time` must not be negative.
    void add(Time time) {
        const auto micros = static_cast<std::uint64_t>(time.count());
        const unsigned shift = std::max(static_cast<unsigned>(std::bit_width(micros)), precision) - precision;
        const auto bucket = static_cast<std::size_t>(shift * half + (micros >> shift));
        if (bucket >= buckets_.size())
            buckets_.resize(bucket + 1);
        ++buckets_[bucket];
        least_ = count_++ == 0 ? time : std::min(least_, time);
        most_ = std::max(most_, time);
    }

    [[nodiscard]] std::uint64_t count() const noexcept { return count_; }
    [[nodiscard]] Time least() const noexcept { return least_; }
    [[nodiscard]] Time most() const noexcept { return most_; }

    /// The time that so many in a hundred do not exceed.
    [[nodiscard]] Time percentile(unsigned percent) const noexcept {
        std::uint64_t seen = 0;
        for (std::size_t bucket = 0; bucket < buckets_.size(); ++bucket) {
            seen += buckets_[bucket];
            if (seen * 100 < count_ * percent)
                continue;
            const std::size_t shift = std::max<std::size_t>(bucket / half, 1) - 1;
            return std::clamp(Time(static_cast<Time::rep>(bucket - shift * half) << shift), least_, most_);
        }
        return most_;
    }

private:
    static constexpr unsigned precision = 8; ///< Bits.
    static constexpr std::size_t half = 1U << (precision - 1);

    std::vector<std::uint64_t> buckets_;
    std::uint64_t count_ = 0;
    Time least_{};
    Time most_{};
};

} // namespace jvs::capture
