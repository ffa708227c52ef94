#pragma once

#include "k573/white_io/board_ram.hpp"

#include <jvs/protocol/command.hpp>
#include <jvs/protocol/cursor.hpp>
#include <jvs/ps1/card.hpp>

namespace jvs::k573 {

/// The White I/O's two card slots, and their bits of the status word.
class CardPorts {
public:
    explicit CardPorts(BoardRam& ram) noexcept : ram_(&ram) {}

    void insert(std::size_t slot, ps1::Card* card);

    Report start_read(Reader arguments);
    Report start_write(Reader arguments);
    Report clear_errors();
    [[nodiscard]] std::uint16_t status();
    void reset();
    void fail_write();

private:
    struct Slot {
        ps1::Card* card = nullptr;
        bool written = false;
    };

    enum class Direction : bool { read, write };

    Report start(Direction direction, std::uint16_t port_and_frame, std::uint32_t address, std::size_t count);
    void finish(const Slot& slot, std::uint16_t errors);

    BoardRam* ram_;
    std::array<Slot, 2> slots_;
    Slot* writing_ = nullptr;
    std::uint16_t status_ = 0;
};

} // namespace jvs::k573
