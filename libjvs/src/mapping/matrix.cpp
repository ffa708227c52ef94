#include "mapping/matrix.hpp"

#include <algorithm>

namespace jvs::mapping {
namespace {

/// A reading of all of a board's switches. Like the host's, it uses up the taps that were waiting.
class Poll {
public:
    explicit Poll(IoBoard& board) noexcept : bytes_each_((board.features().switches + 7U) / 8) {
        const std::array<std::uint8_t, 3> request{code::swinp, board.features().players,
                                                  static_cast<std::uint8_t>(bytes_each_)};
        Bytes rest = request;
        Writer data(bytes_);
        board.execute(take_call(rest, {}), data);
    }

    [[nodiscard]] bool shows(Input input) const noexcept {
        const std::size_t first = input.kind == Input::Kind::system_switch ? 0 : 1 + input.unit * bytes_each_;
        const std::size_t index = first + input.bit / 8U;
        return index < bytes_.size() && (bytes_[index] & 0x80U >> input.bit % 8U) != 0;
    }

private:
    std::size_t bytes_each_;
    std::array<std::uint8_t, 256> bytes_{};
};

/// Makes the board show a switch in the next poll, and leaves it held or not.
void tap(IoBoard& board, Input input, bool held) noexcept {
    for (const bool value : {false, true, held})
        board.set(input, value ? 1 : 0);
}

} // namespace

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
    for (const Key& key : keys_)
        if (selected(key) && key.unseen)
            tap(*board_, key.where.input, false);
    for (const Key& key : keys_)
        if (selected(key) && key.held)
            board_->set(key.where.input, 1);
}

/// The board keeps a press until it is polled, and would show it in the next row as another key.
/// So this takes all waiting presses, and gives back those that are not the matrix's.
void Matrix::withdraw() noexcept {
    const auto is_shown = [this](const Key& key) { return selected(key) && (key.held || key.unseen); };
    if (std::ranges::none_of(keys_, is_shown))
        return;
    for (const Key& key : keys_)
        if (is_shown(key))
            board_->set(key.where.input, 0);

    const Poll waiting(*board_);
    const auto give_back = [&](Input input) {
        if (waiting.shows(input) && std::ranges::none_of(keys_, [&](const Key& key) {
                return is_shown(key) && key.where.input == input;
            }))
            tap(*board_, input, board_->get(input) == 1U);
    };
    for (std::uint8_t bit = 0; bit < 8; ++bit)
        give_back({Input::Kind::system_switch, 0, bit});
    for (std::uint16_t player = 0; player < board_->features().players; ++player)
        for (std::uint8_t bit = 0; bit < board_->features().switches; ++bit)
            give_back({Input::Kind::player_switch, player, bit});

    for (Key& key : keys_)
        if (selected(key))
            key.unseen &= waiting.shows(key.where.input);
}

} // namespace jvs::mapping
