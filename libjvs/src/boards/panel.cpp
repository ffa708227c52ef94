#include "boards/panel.hpp"

#include <cstdlib>
#include <functional>

namespace jvs {
namespace {

using Kind = Input::Kind;

/// A board that declares 0 bits means "unknown".
unsigned effective_bits(unsigned bits) {
    return bits == 0 || bits > 16 ? 16 : bits;
}

template <typename Item, typename Field>
std::optional<std::uint32_t> field_of(const std::vector<Item>& items, std::size_t index, Field field) {
    if (index >= items.size())
        return std::nullopt;
    return std::invoke(field, items[index]);
}

} // namespace

Panel::Scale::Scale(unsigned bits, Alignment alignment, std::optional<AxisRange> counts) noexcept
    : range(counts.value_or(AxisRange{0, static_cast<std::uint16_t>((1U << effective_bits(bits)) - 1)})),
      shift(alignment == Alignment::left ? 16 - effective_bits(bits) : 0) {}

std::uint16_t Panel::Scale::operator()(std::uint16_t value) const noexcept {
    const auto steps = static_cast<std::uint32_t>(std::abs(range.to - range.from)) + 1;
    const std::uint32_t offset = value * steps >> 16U;
    return static_cast<std::uint16_t>((range.to >= range.from ? range.from + offset : range.from - offset)
                                      << shift);
}

Panel::Panel(const BoardSpec& spec, const Features& features)
    : system_(features.players != 0 ? 8 : 0), players_(features.players, SwitchBank(features.switches)),
      misc_(features.misc_switches), analog_(features.analog_inputs, centre), rotary_(features.rotary_inputs),
      guns_(features.screen_positions), has_keys_(features.keycode),
      analog_scale_(spec.analog_resolution != 0 ? spec.analog_resolution : features.analog_bits,
                    spec.analog_alignment),
      gun_x_scale_(features.screen_x_bits, spec.gun_alignment, spec.gun_x_range),
      gun_y_scale_(features.screen_y_bits, spec.gun_alignment, spec.gun_y_range),
      gun_offscreen_(spec.gun_offscreen) {}

void Panel::list(std::vector<Input>& inputs) const {
    const auto add = [&](Kind kind, std::size_t units, std::size_t bits = 1) {
        for (std::size_t unit = 0; unit < units; ++unit)
            for (std::size_t bit = 0; bit < bits; ++bit)
                inputs.push_back({kind, static_cast<std::uint16_t>(unit), static_cast<std::uint8_t>(bit)});
    };
    add(Kind::system_switch, 1, system_.size());
    add(Kind::player_switch, players_.size(), players_.empty() ? 0 : players_.front().size());
    add(Kind::misc_switch, misc_.size());
    add(Kind::analog, analog_.size());
    add(Kind::rotary, rotary_.size());
    for (const Kind kind : {Kind::gun_x, Kind::gun_y, Kind::gun_offscreen})
        add(kind, guns_.size());
    add(Kind::key, has_keys_ ? 1 : 0);
}

std::optional<std::uint32_t> Panel::get(Input input) const noexcept {
    switch (input.kind) {
    case Kind::system_switch: return system_.get(input.bit);
    case Kind::player_switch:
        return input.unit < players_.size() ? players_[input.unit].get(input.bit) : std::nullopt;
    case Kind::misc_switch: return misc_.get(input.unit);
    case Kind::analog: return field_of(analog_, input.unit, std::identity{});
    case Kind::rotary: return field_of(rotary_, input.unit, std::identity{});
    case Kind::gun_x: return field_of(guns_, input.unit, &Gun::x);
    case Kind::gun_y: return field_of(guns_, input.unit, &Gun::y);
    case Kind::gun_offscreen: return field_of(guns_, input.unit, &Gun::offscreen);
    case Kind::key: return has_keys_ ? std::optional<std::uint32_t>(key_) : std::nullopt;
    default: return std::nullopt;
    }
}

void Panel::set(Input input, std::uint32_t value) noexcept {
    const auto word = static_cast<std::uint16_t>(value);
    switch (input.kind) {
    case Kind::system_switch: system_.set(input.bit, value != 0); break;
    case Kind::player_switch: players_[input.unit].set(input.bit, value != 0); break;
    case Kind::misc_switch: misc_.set(input.unit, value != 0); break;
    case Kind::analog: analog_[input.unit] = word; break;
    case Kind::rotary: rotary_[input.unit] = word; break;
    case Kind::gun_x: guns_[input.unit].x = word; break;
    case Kind::gun_y: guns_[input.unit].y = word; break;
    case Kind::gun_offscreen: guns_[input.unit].offscreen = value != 0; break;
    case Kind::key:
        if (value != 0 && value != key_)
            unsent_key_ = static_cast<std::uint8_t>(value);
        key_ = static_cast<std::uint8_t>(value);
        break;
    default: break;
    }
}

void Panel::forget_taps() noexcept {
    system_.forget_taps();
    misc_.forget_taps();
    for (SwitchBank& player : players_)
        player.forget_taps();
    unsent_key_ = 0;
}

Report Panel::read_switches(Reader arguments, Writer& data) noexcept {
    const std::size_t players = arguments.u8();
    const std::size_t bytes_each = arguments.u8();
    system_.poll(1, data);
    SwitchBank nobody(0);
    for (std::size_t player = 0; player < players; ++player)
        (player < players_.size() ? players_[player] : nobody).poll(bytes_each, data);
    return Report::normal;
}

Report Panel::read_misc_switches(Reader arguments, Writer& data) noexcept {
    misc_.poll(arguments.u8(), data);
    return Report::normal;
}

Report Panel::read_analog(Reader arguments, Writer& data) const noexcept {
    for (std::size_t channel = 0, count = arguments.u8(); channel < count; ++channel)
        data.u16(channel < analog_.size() ? analog_scale_(analog_[channel]) : 0);
    return Report::normal;
}

Report Panel::read_rotary(Reader arguments, Writer& data) const noexcept {
    for (std::size_t channel = 0, count = arguments.u8(); channel < count; ++channel)
        data.u16(channel < rotary_.size() ? rotary_[channel] : 0);
    return Report::normal;
}

Report Panel::read_key(Writer& data) noexcept {
    data.u8(key_ != 0 ? key_ : unsent_key_);
    unsent_key_ = 0;
    return Report::normal;
}

Report Panel::read_gun(Reader arguments, Writer& data) const noexcept {
    const std::size_t number = arguments.u8();
    if (number == 0 || number > guns_.size())
        return Report::bad_parameter;
    const Gun& gun = guns_[number - 1];
    data.u16(gun.offscreen ? gun_offscreen_ : gun_x_scale_(gun.x));
    data.u16(gun.offscreen ? gun_offscreen_ : gun_y_scale_(gun.y));
    return Report::normal;
}

} // namespace jvs
