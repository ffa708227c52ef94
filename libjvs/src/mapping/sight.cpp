#include "mapping/sight.hpp"

#include <algorithm>
#include <cmath>

namespace jvs::mapping {
namespace {

constexpr Code axis(int number) {
    return {Code::Type::absolute, static_cast<std::uint16_t>(number)};
}

constexpr Code abs_x = axis(0);
constexpr Code abs_y = axis(1);

// Linux's hid-wiimote reports four dots on ABS_HAT0X to ABS_HAT3Y, in a picture of 1024 by 768.
// A dot that it does not see is at 1023, 1023.
constexpr int first_dot_axis = 0x10;
constexpr int dot_count = 4;
constexpr int picture_width = 1024;
constexpr int picture_height = 768;

bool has_camera(const DeviceInfo& device) {
    const auto last = device.axes.find(axis(first_dot_axis + 2 * dot_count - 1));
    return last != device.axes.end() && last->second.to == picture_height - 1;
}

} // namespace

void add_derived_codes(DeviceInfo& device) {
    if (has_camera(device)) {
        device.codes.insert({ir_x, ir_y, offscreen});
        device.axes[ir_x] = device.axes[ir_y] = ir_travel;
    } else if (device.has(abs_x) && device.has(abs_y)) {
        device.codes.insert(offscreen);
    }
}

Sight::Sight(const DeviceInfo& device, double ir_scale)
    : has_camera_(has_camera(device)), ir_scale_(ir_scale) {
    for (const auto& [code, travel] : device.axes)
        if (has_camera_ ? code.type == Code::Type::absolute : code == abs_x || code == abs_y)
            axes_[code] = travel;
}

void Sight::extend(std::vector<RawEvent>& frame) {
    bool moved = false;
    for (const RawEvent& event : frame) {
        if (axes_.contains(event.code)) {
            counts_[event.code] = event.value;
            moved = true;
        }
    }
    if (!moved)
        return;

    // Off the screen the pointer stays where it was last seen.
    const std::optional<Point> point = has_camera_ ? pointer() : std::nullopt;
    if (point) {
        frame.push_back({ir_x, static_cast<std::int32_t>(std::lround(point->x * ir_travel.to))});
        frame.push_back({ir_y, static_cast<std::int32_t>(std::lround(point->y * ir_travel.to))});
    }
    frame.push_back({offscreen, (has_camera_ ? !point : at_edge()) ? 1 : 0});
}

bool Sight::at_edge() const {
    return std::ranges::any_of(counts_, [&](const auto& entry) {
        const Travel& travel = axes_.at(entry.first);
        return entry.second <= travel.from || entry.second >= travel.to;
    });
}

/// From -1 to 1 on both axes.
std::optional<Sight::Point> Sight::pointer() const {
    std::vector<Point> dots;
    for (int dot = 0; dot < dot_count && dots.size() < 2; ++dot) {
        const auto x = counts_.find(axis(first_dot_axis + 2 * dot));
        const auto y = counts_.find(axis(first_dot_axis + 2 * dot + 1));
        if (x != counts_.end() && y != counts_.end() && y->second < picture_height)
            dots.push_back({x->second - picture_width / 2.0, y->second - picture_height / 2.0});
    }
    if (dots.size() < 2)
        return std::nullopt;
    std::ranges::sort(dots, {}, &Point::x);

    // The two lights are level, so the slope between their dots is the roll of the wrist: undo it.
    const double roll = std::atan2(dots[1].y - dots[0].y, dots[1].x - dots[0].x);
    const Point middle{(dots[0].x + dots[1].x) / 2, (dots[0].y + dots[1].y) / 2};
    const Point level{middle.x * std::cos(roll) + middle.y * std::sin(roll),
                      middle.y * std::cos(roll) - middle.x * std::sin(roll)};
    // The camera's X grows as the remote turns left, and its Y as it dips.
    const Point point{-level.x * ir_scale_ / (picture_width / 2.0),
                      level.y * ir_scale_ / (picture_height / 2.0)};
    if (std::abs(point.x) > 1 || std::abs(point.y) > 1)
        return std::nullopt;
    return point;
}

} // namespace jvs::mapping
