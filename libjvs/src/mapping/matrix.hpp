#pragma once

#include "mapping/layout.hpp"

#include <jvs/boards/io_board.hpp>

namespace jvs::mapping {

/// Keys that share a board's switches, as on a mahjong panel: the host selects a row with an output
/// and then reads the switches. A tap shows once, when its own row is next read.
/// Only the constructor allocates.
class Matrix {
public:
    static constexpr std::size_t max_rows = 32;

    /// Each key is a player's switch on this board, with its rows.
    Matrix(IoBoard& board, const std::vector<Destination>& keys);

    void set(const Destination& key, bool pressed) noexcept;
    /// Takes each of the board's events at once, as the next command may read the new row.
    void on_event(const Event& event) noexcept;

private:
    struct Key {
        Destination where;
        bool held = false;
        bool unseen = false;
    };

    void select() noexcept;
    void show() noexcept;
    void withdraw() noexcept;
    [[nodiscard]] bool selected(const Key& key) const noexcept { return (key.where.rows & rows_) != 0; }

    IoBoard* board_;
    std::vector<Key> keys_;
    std::uint32_t rows_ = 0;
};

} // namespace jvs::mapping
