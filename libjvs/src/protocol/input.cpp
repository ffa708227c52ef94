#include <jvs/protocol/input.hpp>

#include "text/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>

namespace jvs {
namespace {

using Kind = Input::Kind;

constexpr auto player_switches =
    std::to_array<std::string_view>({"start", "service", "up", "down", "left", "right"});

constexpr auto pad_buttons =
    std::to_array<std::string_view>({"left", "down", "right", "up", "start", "r3", "l3", "select", "square",
                                     "cross", "circle", "triangle", "r1", "l1", "r2", "l2"});

/// Kinds whose name is a stem, the unit's number and a fixed ending.
struct Numbered {
    Kind kind;
    std::string_view stem;
    std::string_view ending;
    std::uint32_t limit;
};

constexpr auto numbered = std::to_array<Numbered>({
    {Kind::misc_switch, "misc", "", 1},
    {Kind::analog, "analog", "", 0xFFFF},
    {Kind::rotary, "rotary", "", 0xFFFF},
    {Kind::gun_x, "gun", ".x", 0xFFFF},
    {Kind::gun_y, "gun", ".y", 0xFFFF},
    {Kind::gun_offscreen, "gun", ".offscreen", 1},
    {Kind::coins, "coin", "", 0x3FFF},
    {Kind::coin_condition, "coin", ".condition", 3},
    {Kind::payout, "hopper", "", 0xFFFFFF},
    {Kind::hopper_status, "hopper", ".status", 0xFF},
    {Kind::pad_connected, "pad", ".connected", 1},
});

/// A name split around its first number: "gun", 1 and ".y" for "gun2.y".
struct Parts {
    std::string_view stem;
    std::uint16_t index;
    std::string_view ending;
};

std::optional<Parts> split_at_number(std::string_view name) {
    const std::size_t digits = name.find_first_of("0123456789");
    if (digits == std::string_view::npos || name[digits] == '0')
        return std::nullopt;
    std::uint16_t number = 0;
    const auto [rest, error] = std::from_chars(name.data() + digits, name.data() + name.size(), number);
    if (error != std::errc{})
        return std::nullopt;
    return Parts{name.substr(0, digits), static_cast<std::uint16_t>(number - 1),
                 name.substr(rest - name.data())};
}

std::optional<std::uint8_t> position(std::span<const std::string_view> names, std::string_view name) {
    const auto found = std::ranges::find(names, name);
    if (found == names.end())
        return std::nullopt;
    return static_cast<std::uint8_t>(found - names.begin());
}

std::optional<std::uint8_t> player_bit(std::string_view name) {
    const auto button = split_at_number(name);
    if (button && button->stem == "button" && button->ending.empty() &&
        button->index + player_switches.size() < 0xFF)
        return static_cast<std::uint8_t>(button->index + player_switches.size());
    return position(player_switches, name);
}

} // namespace

std::optional<Input> parse_input(std::string_view name) {
    const std::string lowered = text::lower(name);
    if (lowered == "test")
        return Input{Kind::system_switch};
    if (lowered == "key")
        return Input{Kind::key};
    const auto parts = split_at_number(lowered);
    if (!parts)
        return std::nullopt;
    const auto& [stem, index, ending] = *parts;

    for (const Numbered& form : numbered)
        if (form.stem == stem && form.ending == ending)
            return Input{form.kind, index};
    if (stem == "tilt" && ending.empty() && index < 7)
        return Input{Kind::system_switch, 0, static_cast<std::uint8_t>(index + 1)};
    if (!ending.starts_with('.'))
        return std::nullopt;
    if (const auto bit = player_bit(ending.substr(1)); bit && stem == "p")
        return Input{Kind::player_switch, index, *bit};
    if (const auto bit = position(pad_buttons, ending.substr(1)); bit && stem == "pad")
        return Input{Kind::pad_button, index, *bit};
    return std::nullopt;
}

std::string input_name(Input input) {
    const std::string unit = std::to_string(input.unit + 1);
    switch (input.kind) {
    case Kind::system_switch: return input.bit == 0 ? "test" : "tilt" + std::to_string(input.bit);
    case Kind::key: return "key";
    case Kind::pad_button: return "pad" + unit + "." + std::string(pad_buttons.at(input.bit));
    case Kind::player_switch:
        if (input.bit < player_switches.size())
            return "p" + unit + "." + std::string(player_switches[input.bit]);
        return "p" + unit + ".button" + std::to_string(input.bit - player_switches.size() + 1);
    default:
        const Numbered& form = *std::ranges::find(numbered, input.kind, &Numbered::kind);
        return std::string(form.stem) + unit + std::string(form.ending);
    }
}

std::uint32_t input_limit(Kind kind) noexcept {
    for (const Numbered& form : numbered)
        if (form.kind == kind)
            return form.limit;
    return kind == Kind::key ? 0xFF : 1;
}

} // namespace jvs
