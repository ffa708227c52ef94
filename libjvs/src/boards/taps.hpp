// A board remembers a press until a poll has shown it. A key matrix must be able to take one back.
#pragma once

#include <jvs/boards/io_board.hpp>

namespace jvs {

/// Both are for a player's switch that the board has.
struct Taps {
    [[nodiscard]] static bool waits(const IoBoard& board, Input input) noexcept;
    static void forget(IoBoard& board, Input input) noexcept;
};

} // namespace jvs
