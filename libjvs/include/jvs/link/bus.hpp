#pragma once

#include <jvs/link/frame.hpp>

#include <chrono>

namespace jvs {

/// A span of time, or a moment counted from an origin of the caller's choice.
using Duration = std::chrono::nanoseconds;

inline constexpr std::uint32_t standard_baud = 115200;
/// The silence that the standard asks for between any two packets.
inline constexpr Duration packet_gap = std::chrono::microseconds(100);

/// How long bytes take on the wire: a start bit, eight data bits and a stop bit each.
[[nodiscard]] constexpr Duration wire_time(std::size_t bytes, std::uint32_t baud = standard_baud) {
    return Duration(static_cast<std::int64_t>(bytes) * 10'000'000'000 / baud);
}

/// What a sense input says about the next board down the chain.
enum class Sense : std::uint8_t {
    absent,      ///< 5 V: nothing is plugged in, or the line is not wired.
    unaddressed, ///< 2.5 V. A digital input reads 5 V as this too.
    addressed,   ///< 0 V
};

/// The host's end of a bus: emulated devices (LocalBus) or a port (open_bus).
/// Any call throws Error once the other end is gone.
class Bus {
public:
    virtual ~Bus() = default;

    /// Puts bytes on the wire as they are.
    virtual void send(Bytes wire) = 0;
    /// Waits up to `timeout` for bytes, and returns how many it stored. A timeout of 0 never blocks.
    virtual std::size_t receive(std::span<std::uint8_t> buffer, Duration timeout) = 0;
    [[nodiscard]] virtual Sense sense() = 0;
    virtual void set_baud(std::uint32_t baud) = 0;

    /// The clock that timeouts run on.
    [[nodiscard]] virtual Duration now() = 0;
    virtual void pause(Duration time) = 0;
};

} // namespace jvs
