#pragma once

#include "linux/gpio.hpp"
#include "profile/value.hpp"

#include <optional>

namespace jvsd {

using namespace jvs;

/// One `output` setting: `out1=gpio:GPIO17,invert` or `2:aout1=rumble:1,strength=0.5`.
struct WireSpec {
    profile::Value setting;
    std::string output; ///< "out1"
    std::string target; ///< All after the equals sign.
    std::optional<std::size_t> position;

    std::optional<os::GpioName> gpio; ///< Otherwise it is rumble.
    bool invert = false;
    bool open_drain = false;

    std::size_t player = 0;
    double strength = 1;

    /// Throws UsageError.
    static WireSpec parse(const profile::Value& setting);
};

} // namespace jvsd
