// Taito's additions.
#pragma once

#include "protocol/lengths.hpp"

/// What a Type X game asks of the machine's own controller. Request and reply both go to node 00.
namespace jvs::type_x_code {

enum : std::uint16_t {
    machine_reset = 0x00,
    dip_switches = 0x01,
    unknown02 = 0x02,
    unknown03 = 0x03,
    watchdog04 = 0x04,
    watchdog_set = 0x05,
    unknown06 = 0x06,
    unknown07 = 0x07,
    watchdog_kick = 0x08,
};

/// No source gives the length of `06` or `07`. A guess that fell short would run their arguments.
constexpr std::size_t rest_of_packet(Bytes request) {
    return request.size();
}

inline constexpr auto table = [] {
    using namespace lengths;
    // clang-format off
    return std::to_array<Command>({
        {machine_reset, "TTXRESET",   fixed(1),               none, Repeat::unsafe},
        {dip_switches,  "TTXDIP",     fixed(2),               fixed(1)},
        {unknown02,     "TTXUNK2",    fixed(1),               fixed(1)},
        {unknown03,     "TTXUNK3",    fixed(2),               fixed(1)},
        {watchdog04,    "TTXWDT4",    fixed(1),               none},
        {watchdog_set,  "TTXWDTSET",  fixed(3),               none},
        {unknown06,     "TTXUNK6",    custom(rest_of_packet), fixed(1)},
        {unknown07,     "TTXUNK7",    custom(rest_of_packet), none},
        {watchdog_kick, "TTXWDTKICK", fixed(1),               fixed(1)},
    });
    // clang-format on
}();

} // namespace jvs::type_x_code

/// The NESiCA card reader answers OUTPUT1 with what it reads of a card.
namespace jvs::nesica_code {

inline constexpr std::uint8_t card_size = 24;

inline constexpr auto table = std::to_array<Command>({
    {code::output1, "OUTPUT1", lengths::counted(2, 1), lengths::fixed(card_size)},
});

} // namespace jvs::nesica_code
