#pragma once

#include "master/polled_board.hpp"

#include <memory>

namespace jvsctl {

using namespace jvs;

/// How `watch` shows the bus, on standard output. Boards come nearest the host first.
class BoardView {
public:
    virtual ~BoardView() = default;

    /// The boards, which stay where they are until lost() is called.
    virtual void found(std::span<const PolledBoard> boards, std::uint32_t baud) = 0;
    virtual void polled(const PolledBoard& board, std::span<const PolledBoard::Change> changes) = 0;
    virtual void lost() = 0;
};

/// A line for each change, as words or as JSON.
[[nodiscard]] std::unique_ptr<BoardView> make_line_view(bool json);
/// A panel at the top of the terminal, with room below it for typing.
[[nodiscard]] std::unique_ptr<BoardView> make_panel_view();

/// "node 1: ident", made printable.
[[nodiscard]] std::string title_of(const PolledBoard& board);
/// Positions in hex, and counts in decimal.
[[nodiscard]] std::string value_text(Input input, std::uint32_t value);

} // namespace jvsctl
