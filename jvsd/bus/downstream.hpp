#pragma once

#include "jvsd/bus/line.hpp"

namespace jvsd {

/// Decides whose turn a SETADDR is, when real boards follow ours.
///
/// The standard samples sense during the request. We see the request later than that, when the board
/// that took it may already have lowered the line, and would take the same address. So the line
/// counts as low only if it was also low at some point since the previous broadcast.
class DownstreamWatch {
public:
    /// A board has this long to lower sense, and the host must wait longer.
    static constexpr Duration settling_time = std::chrono::milliseconds(1);

    /// The level that applies to a broadcast which has just arrived.
    [[nodiscard]] Sense at_broadcast(Sense level, Duration now) noexcept {
        const bool was_low = std::exchange(seen_low_, false);
        next_look_ = now + settling_time;
        return was_low ? level : Sense::unaddressed;
    }

    /// Call it when another board replies, and at next_look().
    void look(Sense level, Duration now) noexcept {
        seen_low_ = level == Sense::addressed;
        if (next_look_ && now >= *next_look_)
            next_look_.reset();
    }

    [[nodiscard]] std::optional<Duration> next_look() const noexcept { return next_look_; }

private:
    bool seen_low_ = false;
    std::optional<Duration> next_look_ = Duration{};
};

} // namespace jvsd
