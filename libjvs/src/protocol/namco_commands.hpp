// Namco's extended commands (70), and the CyberLead cabinet's LED sign (71).
#pragma once

#include "protocol/lengths.hpp"

#include <algorithm>

namespace jvs::namco_code {

enum : std::uint16_t {
    nop = 0x70, // any sub-code without a row of its own
    read = 0x7001,
    id = 0x7002,
    ext03 = 0x7003,
    ext04 = 0x7004,
    ext05 = 0x7005,
    ext15 = 0x7015,
    ext16 = 0x7016,
    ext18 = 0x7018,
    ext22 = 0x7022,
    led_nop = 0x71, // likewise
    led_scene = 0x7101,
    led_check = 0x7102,
    led_04 = 0x7104,
    led_upload = 0x7105,
    led_plane_done = 0x7106,
    led_finish = 0x7108,
};

/// `70 05 n ...` counts itself in n.
constexpr std::size_t ext05_length(Bytes request) {
    return request.size() < 3 ? 3 : std::max<std::size_t>(request[2], 3);
}

/// `70 18` has four arguments, unless they begin "PL": then the fifth byte decides.
constexpr std::size_t ext18_length(Bytes request) {
    if (request.size() < 5 || request[2] != 'P' || request[3] != 'L')
        return 6;
    switch (request[4]) {
    case 0x80: return 6;
    case 0x02: return 7;
    case 0x14: return 12;
    default: return request.size();
    }
}

inline constexpr auto cyberlead_table = [] {
    using namespace lengths;
    // clang-format off
    return std::to_array<Command>({
        {read,           "NAMCOEXTREAD",   fixed(4),             fixed(8)},
        {id,             "NAMCOEXTID",     fixed(2),             fixed(8)},
        {ext03,          "NAMCOEXT03",     fixed(2),             fixed(1)},
        {ext04,          "NAMCOEXT04",     fixed(2),             fixed(2)},
        {ext05,          "NAMCOEXT05",     custom(ext05_length), fixed(1)},
        {ext15,          "NAMCOEXT15",     fixed(4),             fixed(1)},
        {ext16,          "NAMCOEXT16",     fixed(4),             fixed(1)},
        {ext18,          "NAMCOEXT18",     custom(ext18_length), fixed(1)},
        {ext22,          "NAMCOEXT22",     fixed(7),             none},
        {nop,            "NAMCOEXTNOP",    fixed(2),             none},
        {led_scene,      "CYBERLEDSCENE",  fixed(10),            none},
        {led_check,      "CYBERLEDCHECK",  fixed(11),            fixed(1)},
        {led_04,         "CYBERLED04",     fixed(2),             none},
        {led_upload,     "CYBERLEDUPLOAD", fixed(72),            fixed(1)},
        {led_plane_done, "CYBERLED06",     fixed(3),             fixed(1)},
        {led_finish,     "CYBERLEDFINISH", fixed(2),             none},
        {led_nop,        "CYBERLEDNOP",    fixed(2),             none},
    });
    // clang-format on
}();

/// Other Namco boards know the rows before the first LED command.
inline constexpr CommandTable table{cyberlead_table.begin(),
                                    std::ranges::find(cyberlead_table, led_scene, &Command::code)};

} // namespace jvs::namco_code
