// Logical controls: what controller files map to, and layouts map from.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace jvs::mapping {

inline constexpr std::size_t max_players = 8;

/// How something moves. Every value is 0 at rest.
enum class Nature : std::uint8_t {
    button, ///< 0 or 1
    pedal,  ///< 0 to 1
    stick,  ///< -1 (left, up) to 1
    motion, ///< Counts travelled since the last report.
};

/// An index into control_names().
using Control = std::uint8_t;

[[nodiscard]] const std::vector<std::string>& control_names();
[[nodiscard]] std::optional<Control> find_control(std::string_view name);
[[nodiscard]] Nature nature_of(Control control);
/// True for `offscreen` and `connected`, which nobody presses.
[[nodiscard]] bool is_condition(Control control);

/// What one line of one controller's file now says about a control.
struct ControlChange {
    std::size_t player = 0; ///< From 0.
    Control control = 0;
    double value = 0;
    /// Tells apart the lines and controllers that share a control.
    std::uint64_t origin = 0;
};

} // namespace jvs::mapping
