// Where a gun points: what has to be worked out from several axes at once.
#pragma once

#include "mapping/device_info.hpp"

#include <optional>
#include <vector>

namespace jvs::mapping {

/// IR_X and IR_Y: a Wii Remote's pointer, from the top left.
inline constexpr Code ir_x{Code::Type::derived, 0};
inline constexpr Code ir_y{Code::Type::derived, 1};
inline constexpr Travel ir_travel{-0x8000, 0x8000};
/// OFFSCREEN: the Wii Remote has lost its lights, or ABS_X or ABS_Y is at an end of its travel.
inline constexpr Code offscreen{Code::Type::derived, 2};

/// Adds those of the three that follow from a device's axes.
void add_derived_codes(DeviceInfo& device);

class Sight {
public:
    /// `ir_scale` multiplies the pointer's distance from the centre of the screen.
    Sight(const DeviceInfo& device, double ir_scale);

    /// Appends the derived events to a frame that moved the gun.
    void extend(std::vector<RawEvent>& frame);

private:
    struct Point {
        double x;
        double y;
    };

    [[nodiscard]] std::optional<Point> pointer() const;
    [[nodiscard]] bool at_edge() const;

    bool has_camera_;
    double ir_scale_;
    std::map<Code, Travel> axes_; ///< Those that matter.
    std::map<Code, std::int32_t> counts_;
};

} // namespace jvs::mapping
