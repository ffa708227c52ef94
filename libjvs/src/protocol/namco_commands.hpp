// Namco's extended commands (70, 78 to 7F), the CyberLead cabinet's LED sign (71) and a printer (72).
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
    printer_nop = 0x72, // likewise
    printer_status = 0x7203,
    printer_05 = 0x7205,
    printer_data = 0x7207,
    first_unknown = 0x78,
    last_unknown = 0x7F,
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

/// What ends a page for the sign: the sum of the bytes before it, then their exclusive or.
constexpr std::uint16_t led_hash(Bytes bytes) {
    std::uint16_t hash = 0;
    for (const std::uint8_t byte : bytes)
        hash = static_cast<std::uint16_t>((hash + (byte << 8U)) ^ byte);
    return hash;
}

/// What every Namco board knows, followed by the rows of one kind of board.
template <std::size_t Size = 0>
constexpr auto table_with(Length ext18_request, const std::array<Command, Size>& own = {}) {
    using namespace lengths;
    // clang-format off
    const auto common = std::to_array<Command>({
        {read,          "NAMCOEXTREAD", fixed(4),             fixed(8)},
        {id,            "NAMCOEXTID",   fixed(2),             fixed(8)},
        {ext03,         "NAMCOEXT03",   fixed(2),             fixed(1)},
        {ext04,         "NAMCOEXT04",   fixed(2),             fixed(2)},
        {ext05,         "NAMCOEXT05",   custom(ext05_length), fixed(1)},
        {ext15,         "NAMCOEXT15",   fixed(4),             fixed(1)},
        {ext16,         "NAMCOEXT16",   fixed(4),             fixed(1)},
        {ext18,         "NAMCOEXT18",   ext18_request,        fixed(1)},
        {ext22,         "NAMCOEXT22",   fixed(7),             none},
        {nop,           "NAMCOEXTNOP",  fixed(2),             none},
        {first_unknown, "NAMCO78",      fixed(15),            none},
        {0x79,          "NAMCO79",      fixed(15),            none},
        {0x7A,          "NAMCO7A",      fixed(15),            none},
        {0x7B,          "NAMCO7B",      fixed(15),            none},
        {0x7C,          "NAMCO7C",      fixed(15),            none},
        {0x7D,          "NAMCO7D",      fixed(15),            none},
        {0x7E,          "NAMCO7E",      fixed(15),            none},
        {last_unknown,  "NAMCO7F",      fixed(15),            none},
    });
    // clang-format on
    std::array<Command, std::tuple_size_v<decltype(common)> + Size> rows{};
    std::copy(own.begin(), own.end(), std::copy(common.begin(), common.end(), rows.begin()));
    return rows;
}

inline constexpr auto table = table_with(lengths::custom(ext18_length));

/// The FCA's `70 18` has four arguments, whatever they are.
inline constexpr auto fca_table = table_with(lengths::fixed(6));

inline constexpr auto cyberlead_table = [] {
    using namespace lengths;
    // clang-format off
    return table_with(custom(ext18_length), std::to_array<Command>({
        {led_scene,      "CYBERLEDSCENE",  fixed(10), none},
        {led_check,      "CYBERLEDCHECK",  fixed(11), fixed(1)},
        {led_04,         "CYBERLED04",     fixed(2),  none},
        {led_upload,     "CYBERLEDUPLOAD", fixed(72), fixed(1)},
        {led_plane_done, "CYBERLED06",     fixed(3),  fixed(1)},
        {led_finish,     "CYBERLEDFINISH", fixed(2),  none},
        {led_nop,        "CYBERLEDNOP",    fixed(2),  none},
    }));
    // clang-format on
}();

inline constexpr auto printer_table = [] {
    using namespace lengths;
    // clang-format off
    return table_with(custom(ext18_length), std::to_array<Command>({
        {printer_status, "PRINTERSTATUS", fixed(2),      fixed(1)},
        {printer_05,     "PRINTER05",     fixed(3),      none},
        {printer_data,   "PRINTERDATA",   counted(3, 2), none, Repeat::unsafe},
        {printer_nop,    "PRINTERCMD",    fixed(2),      none},
    }));
    // clang-format on
}();

} // namespace jvs::namco_code
