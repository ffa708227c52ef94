// The vendor commands of Konami's two System 573 devices.
#pragma once

#include "protocol/lengths.hpp"

namespace jvs::white_io_code {

enum : std::uint16_t {
    read_ram = 0x7000,
    write_ram = 0x7001,
    run = 0x7002,
    status = 0x71,
    plate_probe = 0x7200,
    plate_password = 0x7210,
    plate_read = 0x7220,
    plate_write = 0x7230,
    plate_read_config = 0x7240,
    plate_write_config = 0x7250,
    plate_mass = 0x7260,
    plate_new_password = 0x7270,
    configure = 0x73,
    read_card = 0x74,
    write_card = 0x75,
    clear_errors = 0x76,
    pads = 0x77,
};

/// The most that one RAM read or write may move.
inline constexpr std::uint8_t max_transfer = 128;
/// The low half of a plate sub-code is the socket.
inline constexpr std::uint8_t plate_mask = 0xF0;

inline constexpr auto table = [] {
    using namespace lengths;
    // clang-format off
    return std::to_array<Command>({
        {read_ram,           "RAMREAD",      fixed(6),      counted(0, 5, 1, max_transfer)},
        {write_ram,          "RAMWRITE",     counted(6, 5), none},
        {run,                "RUN",          fixed(5),      none},
        {status,             "STATUS",       fixed(1),      fixed(2)},
        {plate_probe,        "PLATEPROBE",   fixed(2),      none, Repeat::safe, plate_mask},
        {plate_password,     "PLATEPASS",    fixed(10),     none, Repeat::safe, plate_mask},
        {plate_read,         "PLATEREAD",    fixed(9),      none, Repeat::safe, plate_mask},
        {plate_write,        "PLATEWRITE",   fixed(9),      none, Repeat::safe, plate_mask},
        {plate_read_config,  "PLATECFGREAD", fixed(5),      none, Repeat::safe, plate_mask},
        {plate_write_config, "PLATECFGWRITE", fixed(5),     none, Repeat::safe, plate_mask},
        {plate_mass,         "PLATEMASS",    fixed(2),      none, Repeat::safe, plate_mask},
        {plate_new_password, "PLATENEWPASS", fixed(10),     none, Repeat::safe, plate_mask},
        {configure,          "CONFIGURE",    fixed(1),      none},
        {read_card,          "CARDREAD",     fixed(8),      none},
        {write_card,         "CARDWRITE",    fixed(8),      none},
        {clear_errors,       "CLEAR",        fixed(1),      none},
        {pads,               "PADS",         fixed(1),      fixed(4)},
    });
    // clang-format on
}();

} // namespace jvs::white_io_code

namespace jvs::calendar_code {

enum : std::uint16_t {
    clock = 0x70,
    read_rom = 0x71,
    read_id = 0x7C,
    write_id = 0x7D,
    record = 0x7E,
};

/// The area switch has sixteen positions.
inline constexpr std::uint8_t last_area = 0x0F;

/// Addresses: the area switch for read_rom, the others for read_id and write_id.
inline constexpr std::uint16_t area_address = 0xFFFF;
inline constexpr std::uint16_t main_address = 0x7F00;
inline constexpr std::uint16_t sub_block_address = 0x8000;
inline constexpr std::uint16_t sub_address = 0x8010;
inline constexpr std::uint8_t sub_block_size = 24;
/// How that block begins. The sub ID and its complement follow.
inline constexpr std::string_view sub_block_label = "<INIT COMPLETE!>";

inline constexpr auto table = [] {
    using namespace lengths;
    // clang-format off
    return std::to_array<Command>({
        {clock,    "CLOCK",   fixed(1),      fixed(7)},
        {read_rom, "ROMREAD", fixed(4),      counted(0, 3)},
        {read_id,  "IDREAD",  fixed(4),      counted(0, 3, 1, sub_block_size)},
        {write_id, "IDWRITE", counted(4, 3), none},
        {record,   "RECORD",  fixed(2),      none, Repeat::unsafe},
    });
    // clang-format on
}();

} // namespace jvs::calendar_code
