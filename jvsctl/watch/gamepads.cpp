#include "jvsctl/watch/gamepads.hpp"

#include <algorithm>

#include <linux/input-event-codes.h>

namespace jvsctl {
namespace {

using Kind = Input::Kind;
using Control = os::UinputDevice::Control;

constexpr std::size_t most_gamepads = 8;
/// Long enough for a game that looks once a frame.
constexpr Duration coin_press = std::chrono::milliseconds(50);
constexpr Control coin_button{EV_KEY, BTN_SELECT};

/// In the order of the wire. Directions are buttons, not a hat, as dance games hold opposite ones.
constexpr auto player_buttons = std::to_array<std::uint16_t>(
    {BTN_START, BTN_MODE, BTN_DPAD_UP, BTN_DPAD_DOWN, BTN_DPAD_LEFT, BTN_DPAD_RIGHT, BTN_SOUTH, BTN_EAST,
     BTN_WEST, BTN_NORTH, BTN_TL, BTN_TR, BTN_TL2, BTN_TR2, BTN_THUMBL, BTN_THUMBR});
constexpr auto analog_axes = std::to_array<std::uint16_t>(
    {ABS_X, ABS_Y, ABS_Z, ABS_RX, ABS_RY, ABS_RZ, ABS_THROTTLE, ABS_RUDDER, ABS_WHEEL, ABS_GAS, ABS_BRAKE});
constexpr auto rotary_axes = std::to_array<std::uint16_t>({REL_X, REL_Y, REL_Z, REL_RX, REL_RY, REL_RZ});

// The kernel's 40 spare buttons are shared out: further player switches, system switches, misc. switches.
constexpr std::size_t first_system_spare = 16;
constexpr std::size_t first_misc_spare = 20;
constexpr std::size_t spare_count = 40;

std::optional<Control> spare_button(std::size_t number, std::size_t end) {
    if (number >= end)
        return std::nullopt;
    return Control{EV_KEY, static_cast<std::uint16_t>(BTN_TRIGGER_HAPPY1 + number)};
}

std::optional<Control> pick(std::uint16_t type, std::span<const std::uint16_t> codes, std::size_t index) {
    return index < codes.size() ? std::optional(Control{type, codes[index]}) : std::nullopt;
}

std::optional<Control> control_of(Input input) {
    switch (input.kind) {
    case Kind::player_switch:
        if (input.bit < player_buttons.size())
            return pick(EV_KEY, player_buttons, input.bit);
        return spare_button(input.bit - player_buttons.size(), first_system_spare);
    case Kind::system_switch: return spare_button(first_system_spare + input.bit, first_misc_spare);
    case Kind::misc_switch: return spare_button(first_misc_spare + input.unit, spare_count);
    case Kind::analog: return pick(EV_ABS, analog_axes, input.unit);
    case Kind::rotary: return pick(EV_REL, rotary_axes, input.unit);
    case Kind::gun_x: return Control{EV_ABS, ABS_TILT_X};
    case Kind::gun_y: return Control{EV_ABS, ABS_TILT_Y};
    default: return std::nullopt;
    }
}

std::size_t player_of(Input input) {
    const bool personal =
        input.kind == Kind::player_switch || input.kind == Kind::gun_x || input.kind == Kind::gun_y;
    return personal ? input.unit : 0;
}

} // namespace

Gamepads::Gamepads(const PolledBoard& board, std::size_t first_player) {
    const std::vector<Input> inputs = board.inputs();
    std::size_t players = 0;
    for (const Input& input : inputs)
        players = std::max(players, player_of(input) + 1);

    for (std::size_t player = 0; player < std::min(players, most_gamepads); ++player) {
        // Programs know a gamepad by its south button and a stick, so every one has those.
        std::vector<Control> controls{coin_button, {EV_KEY, BTN_SOUTH}, {EV_ABS, ABS_X}, {EV_ABS, ABS_Y}};
        for (const Input& input : inputs)
            if (const auto control = control_of(input); control && player_of(input) == player)
                controls.push_back(*control);
        const std::string number = std::to_string(first_player + player);
        pads_.push_back({controls, {"JVS Player " + number, "jvsctl/player" + number, controls}});
    }
}

void Gamepads::update(const PolledBoard& board, std::span<const PolledBoard::Change> changes, Duration now) {
    const bool was_live = std::exchange(live_, true);
    if (!was_live)
        for (const auto& reading : board.readings())
            set(reading.input, reading.value);

    for (const PolledBoard::Change& change : changes) {
        const std::uint32_t before = change.before.value_or(change.value);
        if (change.input.kind == Kind::coins && change.value > before)
            pads_[change.input.unit % pads_.size()].coins_due += change.value - before;
        else if (change.input.kind == Kind::rotary && was_live) // a power cycle restarts the count
            turn(change.input, static_cast<std::int16_t>(change.value - before));
        else
            set(change.input, change.value);
    }
    for (Pad& pad : pads_) {
        pulse_coin(pad, now);
        pad.device.flush();
    }
}

void Gamepads::set(Input input, std::uint32_t value) {
    const auto control = control_of(input);
    if (!control || control->type == EV_REL || player_of(input) >= pads_.size())
        return;
    Pad& pad = pads_[player_of(input)];
    if (control->type == EV_ABS)
        pad.axes_at_rest.try_emplace(control->code, static_cast<int>(value));
    pad.device.set(*control, static_cast<int>(value));
}

void Gamepads::turn(Input input, int steps) {
    if (const auto control = control_of(input))
        pads_.front().device.set(*control, steps);
}

void Gamepads::pulse_coin(Pad& pad, Duration now) {
    if (now < pad.next_coin_edge || (!pad.coin_held && pad.coins_due == 0))
        return;
    pad.coin_held = !pad.coin_held;
    pad.coins_due -= pad.coin_held ? 1 : 0;
    pad.next_coin_edge = now + coin_press;
    pad.device.set(coin_button, pad.coin_held ? 1 : 0);
}

void Gamepads::release() {
    live_ = false;
    for (Pad& pad : pads_) {
        for (const Control& control : pad.controls)
            if (control.type == EV_KEY)
                pad.device.set(control, 0);
        for (const auto& [code, value] : pad.axes_at_rest)
            pad.device.set({EV_ABS, code}, value);
        pad.coin_held = false;
        pad.device.flush();
    }
}

} // namespace jvsctl
