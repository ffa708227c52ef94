// The values of the MCU's two fields in reg::codes.
#pragma once

#include <jvs/k573/mcu.hpp>

namespace jvs::k573::mcu_code {

enum : std::uint16_t {
    between_packets = 0x00,
    busy = 0x10,
    within_packet = 0x20,

    bad_checksum = 0x40,
    bad_sync = 0x80,
    no_error = 0xC0,
};

} // namespace jvs::k573::mcu_code
