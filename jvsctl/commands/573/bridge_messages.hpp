// What the bridge and integrations/mame/jvs573 say to each other. Numbers are big-endian.
#pragma once

#include <jvs/k573/mcu.hpp>

#include <array>

namespace jvsctl {

/// An MCU that is driven by the plugin's messages.
class BridgedMcu {
public:
    /// "573", the version of these messages, and the longest that an answer may take in milliseconds.
    using Greeting = std::array<std::uint8_t, 4 + 4>;
    /// An address (0 for a mere look), a value, and the nanoseconds since the last access.
    using Access = std::array<std::uint8_t, 4 + 2 + 4>;
    /// The three registers that can be read, and the nanoseconds for which they will stay so.
    using Answer = std::array<std::uint8_t, 3 * 2 + 4>;

    BridgedMcu(jvs::Bus& bus, jvs::Duration patience) : patience_(patience), mcu_(bus, patience) {}

    /// Resets the MCU for a MAME that has just come.
    [[nodiscard]] Greeting greet();
    [[nodiscard]] Answer serve(const Access& access);
    [[nodiscard]] bool is_idle() const noexcept { return mcu_.next_change() == jvs::k573::Mcu::never; }

private:
    jvs::Duration patience_;
    jvs::k573::Mcu mcu_;
    jvs::Duration now_{}; ///< Emulated time, over all of MAME's runs.
};

} // namespace jvsctl
