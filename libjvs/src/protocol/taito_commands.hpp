// What a Taito Type X game asks of the machine's own controller. Request and reply both go to node 00.
#pragma once

#include "protocol/lengths.hpp"

namespace jvs::type_x_code {

enum : std::uint16_t {
    machine_reset = 0x00,
    dip_switches = 0x01,
    unknown02 = 0x02,
    unknown03 = 0x03,
    watchdog04 = 0x04,
    watchdog_set = 0x05,
    watchdog_kick = 0x08,
};

inline constexpr auto table = [] {
    using namespace lengths;
    // clang-format off
    return std::to_array<Command>({
        {machine_reset, "TTXRESET",   fixed(1), none, Repeat::unsafe},
        {dip_switches,  "TTXDIP",     fixed(2), fixed(1)},
        {unknown02,     "TTXUNK2",    fixed(1), fixed(1)},
        {unknown03,     "TTXUNK3",    fixed(2), fixed(1)},
        {watchdog04,    "TTXWDT4",    fixed(1), none},
        {watchdog_set,  "TTXWDTSET",  fixed(3), none},
        {watchdog_kick, "TTXWDTKICK", fixed(1), fixed(1)},
    });
    // clang-format on
}();

} // namespace jvs::type_x_code
