#include "mapping/translator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace jvs::mapping {

Translator::Translator(const ControllerProfile& profile, const DeviceInfo& device, std::size_t player,
                       std::uint32_t serial, std::span<const double> dead_zones)
    : sight_(device, profile.ir_scale), connected_{player, find_control("connected").value_or(0), 1,
                                                   std::uint64_t{serial} << 32U} {
    for (ControllerLine line : profile.lines) {
        if (!device.has(line.code) || !line.only_if.fit(device))
            continue;
        const std::size_t owner = line.player.value_or(player);
        if (line.code.type == Code::Type::absolute && owner < dead_zones.size() &&
            (line.control == find_control("x") || line.control == find_control("y")))
            line.shape.dead_zone = dead_zones[owner];
        if (const auto axis = device.axes.find(line.code); axis != device.axes.end() && !line.travel)
            line.travel = axis->second;

        const Nature target = nature_of(line.control);
        const ControlChange state{owner, line.control, 0, connected_.origin + lines_.size() + 1};
        lines_.emplace(line.code, Line{line.shape, target, line.travel, {line.shape, target}, state});
    }
}

void Translator::connect(std::vector<ControlChange>& changes) const {
    changes.push_back(connected_);
}

void Translator::disconnect(std::vector<ControlChange>& changes) const {
    const auto release = [&](ControlChange held) {
        if (std::exchange(held.value, 0) != 0)
            changes.push_back(held);
    };
    for (const auto& entry : lines_)
        release(entry.second.state);
    release(connected_);
}

void Translator::translate(std::vector<RawEvent>& frame, std::vector<ControlChange>& changes) {
    if (uses(offscreen) || uses(ir_x) || uses(ir_y))
        sight_.extend(frame);
    for (const RawEvent& event : frame) {
        const bool moves = event.code.type == Code::Type::relative || event.code.type == Code::Type::misc;
        for (auto [entry, end] = lines_.equal_range(event.code); entry != end; ++entry) {
            Line& line = entry->second;
            if (moves)
                line.move(event.value, changes);
            else
                line.report(line.follower.at(line.deflection(event.value)), changes);
        }
    }
}

double Translator::Line::deflection(std::int32_t count) const noexcept {
    double share = count != 0 ? 1 : 0; // a key that repeats is still held
    if (travel) {
        const double span = static_cast<double>(travel->to) - travel->from;
        if (span == 0)
            return 0;
        const double offset = static_cast<double>(count) - travel->from;
        share = std::clamp(offset / span, 0.0, 1.0);
        if (target == Nature::stick || shape.half != Half::whole) {
            // An even number of steps has two in the middle, and both are the centre.
            const bool centred = std::abs(span) > 1 && std::abs(2 * offset - span) <= 1;
            return centred ? 0 : (2 * share - 1) * (shape.invert ? -1 : 1);
        }
    }
    if (!shape.invert)
        return share;
    return target == Nature::stick ? -share : 1 - share;
}

void Translator::Line::report(double value, std::vector<ControlChange>& changes) {
    if (std::exchange(state.value, value) != value)
        changes.push_back(state);
}

void Translator::Line::move(std::int32_t counts, std::vector<ControlChange>& changes) {
    const double value = follower.moved(counts * (shape.invert ? -1.0 : 1.0));
    if (target == Nature::button) {
        for (int tap = 0; tap < value && tap < most_taps; ++tap) {
            report(1, changes);
            report(0, changes);
        }
    } else if (target != Nature::motion) {
        report(value, changes);
    } else if (value != 0) {
        changes.push_back({state.player, state.control, value, state.origin});
    }
}

} // namespace jvs::mapping
