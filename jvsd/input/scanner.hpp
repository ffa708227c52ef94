#pragma once

#include "jvsd/bus/bus_thread.hpp"
#include "mapping/matrix.hpp"

namespace jvsd {

/// Stands between a board and the daemon as the board's observer, so that a key matrix hears of a
/// new row on the bus thread, before the next command of the same packet reads it.
struct Scanner final : Observer {
    Scanner(BusThread& thread, IoBoard& observed) noexcept : bus(&thread), board(&observed) {}

    void on_event(const Event& event) override {
        if (matrix)
            matrix->on_event(event);
        bus->report(*board, event);
    }

    BusThread* bus;
    IoBoard* board;
    std::unique_ptr<mapping::Matrix> matrix; ///< For the bus thread alone.
};

} // namespace jvsd
