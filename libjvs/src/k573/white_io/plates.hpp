#pragma once

#include "k573/white_io/board_ram.hpp"

#include <jvs/protocol/command.hpp>

namespace jvs::k573 {

/// The White I/O's two security plates. Both are fitted, take any password and finish at once.
/// What a game writes to them lasts as long as this object.
class Plates {
public:
    explicit Plates(BoardRam& ram);

    /// Serves any form of command 72.
    Report execute(const Call& call);

private:
    struct Plate {
        std::array<std::uint8_t, 512> data{};
        std::array<std::uint8_t, 5> configuration{0xFF, 0xFF, 0xAC, 0x09, 0x00};
    };

    Report to_ram(Bytes data, std::size_t address);

    BoardRam* ram_;
    std::array<Plate, 2> plates_;
};

} // namespace jvs::k573
