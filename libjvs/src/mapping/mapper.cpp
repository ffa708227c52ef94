#include "mapping/mapper.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace jvs::mapping {
namespace {

Nature target_nature(const Binding& binding) {
    const Input::Kind kind = binding.destination.input.kind;
    const Nature source = binding.source.nature();
    if (counts_presses(binding.destination) || input_limit(kind) != 0xFFFF || source == Nature::button)
        return Nature::button;
    return source == Nature::motion && kind != Input::Kind::rotary ? Nature::stick : source;
}

/// A stick or a motion is inverted by its sign. Anything else swaps the ends of its range, so that
/// it is still at rest when nobody touches it.
bool has_sign(Nature source) {
    return source == Nature::stick || source == Nature::motion;
}

Range range_of(const Binding& binding) {
    Range range = binding.range.value_or(Range{0, input_limit(binding.destination.input.kind)});
    if (binding.shape.invert && !has_sign(binding.source.nature()))
        std::swap(range.from, range.to);
    return range;
}

double scale(double value, Nature nature, Range range) {
    return std::lerp(range.from, range.to, nature == Nature::stick ? (value + 1) / 2 : value);
}

} // namespace

std::int32_t untouched_value(Input input) noexcept {
    using Kind = Input::Kind;
    return input.kind == Kind::analog || input.kind == Kind::gun_x || input.kind == Kind::gun_y ? 0x8000 : 0;
}

Mapper::Mapper(const std::vector<Binding>& bindings)
    : control_count_(control_names().size()), controls_(max_players * control_count_) {
    for (const Binding& binding : bindings) {
        Nature target = target_nature(binding);
        if (target == Nature::stick && binding.shape.half != Half::whole)
            target = Nature::pedal;
        const Range range = range_of(binding);
        const Destination& destination = binding.destination;
        const auto output = static_cast<std::size_t>(
            std::ranges::find(outputs_, destination, &Output::destination) - outputs_.begin());
        if (output == outputs_.size()) {
            const bool adds = counts_presses(destination) || target == Nature::motion;
            outputs_.push_back(
                {destination, adds ? 0 : scale(0, target, range), untouched_value(destination.input)});
        }
        lines_.push_back({binding, binding.source.nature(), target, range, {binding.shape, target}, output});
        for (const Control shift : binding.source.shifts)
            state(binding.player, shift).is_shift = !is_condition(shift);
    }
}

Mapper::ControlState& Mapper::state(std::size_t player, Control control) {
    return controls_[player * control_count_ + control];
}

void Mapper::update(std::span<const ControlChange> happened, Cause cause, Time now,
                    std::vector<Change>& changes) {
    for (const ControlChange& change : happened) {
        if (nature_of(change.control) == Nature::motion) {
            move(change, changes);
            continue;
        }
        ControlState& control = state(change.player, change.control);
        control.mixer.set(change.origin, change.value != 0 ? std::optional(change.value) : std::nullopt);
        const double value = control.mixer.value_or(0);
        if (value == control.value)
            continue;
        if (control.changed && nature_of(change.control) == Nature::button)
            evaluate(cause, now, changes); // a tap within one frame
        control.value = value;
        if (!std::exchange(control.changed, true))
            changed_.push_back(static_cast<std::size_t>(&control - controls_.data()));
    }
    evaluate(cause, now, changes);
}

void Mapper::move(const ControlChange& motion, std::vector<Change>& changes) {
    for (Line& line : lines_) {
        const Binding& binding = line.binding;
        if (binding.player != motion.player || binding.source.control != motion.control)
            continue;
        const double value = line.follower.moved(binding.shape.invert ? -motion.value : motion.value);
        if (line.target != Nature::motion)
            line.position = value;
        else if (value != 0)
            changes.push_back(
                {binding.destination, static_cast<std::int32_t>(std::fmod(value, 0x10000)), true});
    }
}

/// Of the combinations that end in this button, the longest whose shifts are all held wins.
void Mapper::choose_shifts(std::size_t player, Control control) {
    std::vector<Control>& chosen = state(player, control).shifted_by;
    chosen.clear();
    for (const Line& line : lines_) {
        const Source& source = line.binding.source;
        if (line.binding.player == player && source.control == control &&
            source.shifts.size() > chosen.size() && std::ranges::all_of(source.shifts, [&](Control shift) {
                return state(player, shift).value != 0;
            }))
            chosen = source.shifts;
    }
    for (const Control shift : chosen)
        state(player, shift).has_shifted = true;
}

void Mapper::evaluate(Cause cause, Time now, std::vector<Change>& changes) {
    for (const std::size_t index : changed_) {
        ControlState& control = controls_[index];
        control.tapped =
            control.is_shift && control.value == 0 && !control.has_shifted && cause == Cause::player;
        control.has_shifted = cause == Cause::plugging;
    }
    for (const std::size_t index : changed_) {
        const auto control = static_cast<Control>(index % control_count_);
        if (controls_[index].value != 0 && nature_of(control) == Nature::button)
            choose_shifts(index / control_count_, control);
    }

    deadline_.reset();
    for (Line& line : lines_) {
        double value = read(line);
        if (line.target == Nature::button)
            value = keep_time(line, value != 0, now) ? 1 : 0;
        if (std::exchange(line.shown, value) == value)
            continue;
        if (!counts_presses(line.binding.destination))
            outputs_[line.output].mixer.set(static_cast<std::uint64_t>(&line - lines_.data()),
                                            value != 0 ? std::optional(scale(value, line.target, line.range))
                                                       : std::nullopt);
        else if (value != 0 && cause == Cause::player)
            changes.push_back({line.binding.destination, 1, true});
    }
    for (Output& output : outputs_) {
        const auto value = static_cast<std::int32_t>(std::lround(output.mixer.value_or(output.rest)));
        if (std::exchange(output.value, value) != value)
            changes.push_back({output.destination, value});
    }

    for (const std::size_t index : changed_)
        controls_[index].changed = controls_[index].tapped = false;
    changed_.clear();
}

double Mapper::read(Line& line) {
    if (line.source == Nature::motion)
        return line.position;
    const Binding& binding = line.binding;
    const auto value_of = [&](Control which) {
        const ControlState& control = state(binding.player, which);
        const bool waits_to_shift = control.is_shift && control.shifted_by.empty();
        return control.shifted_by == binding.source.shifts && !waits_to_shift ? control.value : 0;
    };
    double value = value_of(binding.source.control);
    if (binding.source.opposite)
        value -= value_of(*binding.source.opposite);
    return line.follower.at(binding.shape.invert && has_sign(line.source) ? -value : value);
}

/// Adds autofire, the least length of a press, and a shift button's own tap.
bool Mapper::keep_time(Line& line, bool pressed, Time now) {
    const Binding& binding = line.binding;
    const ControlState& control = state(binding.player, binding.source.control);
    if (control.tapped && control.shifted_by.empty() && binding.source.shifts.empty()) {
        if (counts_presses(binding.destination))
            return true;
        line.held_until = now + shift_tap;
    }

    if (!pressed) {
        line.pressed_at.reset();
    } else if (!line.pressed_at) {
        line.pressed_at = now;
        line.held_until = now + binding.hold;
    }
    if (pressed && binding.autofire != 0) {
        const Time phase{std::llround(0.5e9 / binding.autofire)};
        const auto phases = (now - *line.pressed_at) / phase;
        wake_at(*line.pressed_at + (phases + 1) * phase);
        return phases % 2 == 0;
    }
    if (pressed || now >= line.held_until)
        return pressed;
    wake_at(line.held_until);
    return true;
}

void Mapper::wake_at(Time time) noexcept {
    deadline_ = std::min(deadline_.value_or(time), time);
}

std::vector<Change> Mapper::undo() const {
    std::vector<Change> changes;
    for (const Output& output : outputs_)
        if (const std::int32_t value = untouched_value(output.destination.input); output.value != value)
            changes.push_back({output.destination, value});
    return changes;
}

} // namespace jvs::mapping
