// All that the MCU remembers, and its saved form.
#pragma once

#include "k573/mcu/packet.hpp"

#include <jvs/k573/mcu.hpp>

namespace jvs::k573 {

struct McuState {
    /// The numbers are those of the saved form.
    enum class Phase : std::uint8_t {
        idle = 0,
        taking = 1,    ///< The CPU has written part of a request.
        sending = 2,   ///< Its last byte leaves at `due`.
        listening = 3, ///< The bus is looked at again at `due`.
        receiving = 4, ///< The last byte of the reply arrives at `due`.
        giving = 5,    ///< The CPU is reading the reply.
        held = 6,      ///< In reset.
        bad_sync = 7,
        bad_checksum = 8,
    };

    Phase phase = Phase::idle;
    Duration due = Mcu::never;
    Duration sent_at{};     ///< When the last byte of the latest request left.
    Duration quiet_until{}; ///< No request starts before this.

    bool irdy = false;
    bool drdy = false;
    std::uint16_t data_in = 0;
    std::uint16_t data_out = 0;

    Packet packet;          ///< The request, until the reply takes its place.
    std::uint8_t taken = 0; ///< Words of the reply that the CPU has acknowledged.

    /// The start of a frame that is still coming in, as it was on the wire.
    std::array<std::uint8_t, max_wire_size> partial{};
    std::size_t partial_size = 0;

    [[nodiscard]] std::vector<std::uint8_t> save() const;
    /// Throws Error unless the MCU can run on what it reads.
    [[nodiscard]] static McuState load(Bytes saved);
};

} // namespace jvs::k573
