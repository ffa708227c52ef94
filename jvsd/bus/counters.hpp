#pragma once

#include <jvs/link/bus.hpp>

#include <algorithm>

namespace jvsd {

using namespace jvs;

/// How long replies took, from reading a request's last byte to having written the reply.
struct ReplyTimes {
    /// The upper end of each bucket but the last, which takes the rest.
    static constexpr std::array<std::uint32_t, 10> bounds_us{10,  20,   50,   100,  200,
                                                             500, 1000, 2000, 5000, 10000};

    void add(Duration time) noexcept {
        const auto micros = std::chrono::ceil<std::chrono::microseconds>(time).count();
        ++counts[std::ranges::lower_bound(bounds_us, micros) - bounds_us.begin()];
        longest = std::max(longest, time);
    }

    std::array<std::uint64_t, bounds_us.size() + 1> counts{};
    Duration longest{};
};

/// Totals since the daemon started.
struct BusCounters {
    std::uint64_t bytes = 0;       ///< Received, of any kind.
    std::uint64_t stray_bytes = 0; ///< Those that were part of no frame.
    std::uint64_t requests = 0;    ///< Good frames for any node but the master.
    std::uint64_t checksum_errors = 0;
    std::uint64_t resets = 0;
    std::uint64_t replies = 0;
    std::uint64_t unsent_replies = 0; ///< The port had no room for them.
    ReplyTimes reply_times;
    Duration last_request{}; ///< On os::now()'s clock; 0 before the first.
};

} // namespace jvsd
