#pragma once

#include "linux/uinput.hpp"
#include "master/polled_board.hpp"

#include <map>

namespace jvsctl {

using namespace jvs;

/// One board's players as Linux gamepads. What belongs to no player goes to the first.
class Gamepads {
public:
    /// They are named from `first_player` on. Throws Error if they cannot be made.
    Gamepads(const PolledBoard& board, std::size_t first_player);

    [[nodiscard]] std::size_t size() const noexcept { return pads_.size(); }

    /// Call it after every poll, as it also times the coin buttons.
    void update(const PolledBoard& board, std::span<const PolledBoard::Change> changes, Duration now);
    /// Lets go of every button and returns the axes to where they were first seen, until the next update.
    void release();

private:
    using Control = os::UinputDevice::Control;

    struct Pad {
        std::vector<Control> controls;
        os::UinputDevice device;
        std::map<std::uint16_t, int> axes_at_rest;
        std::uint32_t coins_due = 0;
        bool coin_held = false;
        Duration next_coin_edge{};
    };

    void set(Input input, std::uint32_t value);
    void turn(Input input, int steps);
    static void pulse_coin(Pad& pad, Duration now);

    std::vector<Pad> pads_;
    bool live_ = false;
};

} // namespace jvsctl
