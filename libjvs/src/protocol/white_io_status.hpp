// The bits of the White I/O's status word.
#pragma once

#include <cstdint>

namespace jvs::white_io_status {

enum : std::uint16_t {
    unconfigured = 0x0001, ///< Firmware runs, and the FPGA is still to be configured.
    read_failed = 0x0002,
    write_failed = 0x0004,
    no_card = 0x0008,
    card_error = 0x0010,
    no_plate = 0x0020,
    password_refused = 0x0040,
    configuring = 0x0100,
    reading = 0x0200,
    writing = 0x0400,
    plate_busy = 0x7800,
    written_before = 0x8000, ///< The card was no longer fresh when the latest operation began.

    card_errors = read_failed | write_failed | no_card | card_error,
    card_busy = reading | writing,
};

} // namespace jvs::white_io_status
