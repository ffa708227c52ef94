// The arithmetic of one line of a controller file or a layout.
#pragma once

#include "mapping/control.hpp"

namespace jvs::mapping {

/// Which side of a stick's centre, or which direction of a motion, a line takes.
enum class Half : std::uint8_t { whole, low, high };

struct Shape {
    Half half = Half::whole;
    bool invert = false;
    double dead_zone = 0;   ///< The share of the travel, from rest, that counts as none.
    double curve = 1;       ///< An exponent: above 1 is gentle near rest.
    double sensitivity = 1; ///< A factor.
    double threshold = 0.5; ///< Where an axis presses a button.
};

/// Shapes a value on its way to something of a given nature. Its owner does the inverting, as only
/// it knows where the source rests.
class Follower {
public:
    /// The counts of a mouse that take a pointer from the centre to an edge.
    static constexpr double counts_to_edge = 500;

    Follower(const Shape& shape, Nature target) noexcept : shape_(shape), target_(target) {}

    /// The target's value for a source that stands at `deflection`.
    [[nodiscard]] double at(double deflection) noexcept;
    /// For a source that moved: the new position of a stick or a pedal, or else whole counts, with
    /// the fraction kept for the next time.
    [[nodiscard]] double moved(double counts) noexcept;

private:
    [[nodiscard]] double own_half(double value) const noexcept;

    Shape shape_;
    Nature target_;
    bool pressed_ = false;
    double travelled_ = 0;
};

} // namespace jvs::mapping
