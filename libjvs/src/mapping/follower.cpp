#include "mapping/follower.hpp"

#include <algorithm>
#include <cmath>

namespace jvs::mapping {
namespace {

/// A button lets go a little short of where it was pressed, so that a trembling axis cannot chatter.
constexpr double release_ratio = 0.9;

} // namespace

double Follower::own_half(double value) const noexcept {
    if (shape_.half == Half::whole)
        return value;
    return std::max(shape_.half == Half::low ? -value : value, 0.0);
}

double Follower::at(double deflection) noexcept {
    deflection = own_half(deflection);
    double size = std::max(std::abs(deflection) - shape_.dead_zone, 0.0) / (1 - shape_.dead_zone);
    if (size != 0 && shape_.curve != 1)
        size = std::pow(size, shape_.curve);
    const double value = std::copysign(std::min(size * shape_.sensitivity, 1.0), deflection);
    if (target_ != Nature::button)
        return value;
    pressed_ = value > 0 && value >= shape_.threshold * (pressed_ ? release_ratio : 1);
    return pressed_ ? 1 : 0;
}

double Follower::moved(double counts) noexcept {
    travelled_ += own_half(counts) * shape_.sensitivity;
    if (target_ == Nature::stick || target_ == Nature::pedal) {
        travelled_ = std::clamp(travelled_, target_ == Nature::stick ? -counts_to_edge : 0, counts_to_edge);
        return travelled_ / counts_to_edge;
    }
    double whole = 0;
    travelled_ = std::modf(travelled_, &whole);
    return whole;
}

} // namespace jvs::mapping
