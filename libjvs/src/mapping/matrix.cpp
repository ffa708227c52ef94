#include "mapping/matrix.hpp"

#include "boards/taps.hpp"

#include <algorithm>

namespace jvs::mapping {

Matrix::Matrix(IoBoard& board, const std::vector<Destination>& keys) : board_(&board) {
    for (const Destination& key : keys)
        if (std::ranges::find(keys_, key, &Key::where) == keys_.end())
            keys_.push_back({key});
}

void Matrix::set(const Destination& key, bool pressed) noexcept {
    const auto found = std::ranges::find(keys_, key, &Key::where);
    if (found == keys_.end())
        return;
    withdraw();
    found->held = pressed;
    found->unseen |= pressed;
    select();
    show();
}

void Matrix::on_event(const Event& event) noexcept {
    if (event.kind == Event::Kind::output && event.index < max_rows) {
        withdraw();
        select();
        show();
    } else if (event.kind == Event::Kind::address && event.value == 0) {
        for (Key& key : keys_)
            key.unseen = false;
    }
}

void Matrix::select() noexcept {
    rows_ = 0;
    for (std::size_t row = 0; row < max_rows; ++row)
        rows_ |= (board_->output(row) ? 1U : 0U) << row;
}

void Matrix::show() noexcept {
    // The board takes a press and its release as a tap.
    for (const Key& key : keys_)
        if (selected(key) && key.unseen)
            for (const std::uint32_t value : {0, 1, 0})
                board_->set(key.where.input, value);
    for (const Key& key : keys_)
        if (selected(key) && key.held)
            board_->set(key.where.input, 1);
}

/// The board keeps a press until it is polled, and would show it in the next row as another key.
void Matrix::withdraw() noexcept {
    for (Key& key : keys_)
        if (selected(key))
            key.unseen &= Taps::waits(*board_, key.where.input);
    for (const Key& key : keys_) {
        if (selected(key) && (key.held || key.unseen)) {
            board_->set(key.where.input, 0);
            Taps::forget(*board_, key.where.input);
        }
    }
}

} // namespace jvs::mapping
