// A layout: what each player's logical controls do on the boards.
#pragma once

#include "mapping/follower.hpp"

#include <jvs/protocol/input.hpp>

#include <chrono>
#include <span>

namespace jvs::mapping {

using Time = std::chrono::nanoseconds;

/// The left side of a line: `start`, `left/right` or `home+start`.
struct Source {
    Control control = 0;
    std::optional<Control> opposite; ///< It pulls the other way, and the two make a stick.
    std::vector<Control> shifts;     ///< Sorted.

    [[nodiscard]] Nature nature() const { return opposite ? Nature::stick : nature_of(control); }
    bool operator==(const Source&) const = default;
};

/// Where a line's value goes.
struct Destination {
    std::size_t position = 0; ///< In the chain.
    Input input;
    /// It is the card in slot `input.unit` of a White I/O.
    bool eject = false;
    /// In a matrix, the outputs that select it, with `out1` in the lowest bit.
    std::uint32_t rows = 0;

    bool operator==(const Destination&) const = default;
};

/// The values for the two ends of a source's travel.
struct Range {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
};

/// A line, for one player.
struct Binding {
    std::size_t player = 0;
    Source source;
    Shape shape;
    std::optional<Range> range;
    double autofire = 0; ///< Presses a second.
    Time hold{};         ///< The shortest that a press lasts.
    Destination destination;
};

struct LayoutLine {
    Binding binding;                     ///< Without its position.
    std::optional<std::size_t> position; ///< Otherwise the first device that has the input.
    bool optional = false;
    /// It comes from `[each]`, and so lasts only as far as the boards have players.
    bool for_each = false;
    std::string where; ///< For messages: "stick.toml:12: start".
};

struct Layout {
    std::string name;
    std::string description;
    std::optional<std::size_t> players;
    std::vector<LayoutLine> lines;
};

/// What a layout needs to know of a device in the chain.
struct Board {
    std::string name;
    std::vector<Input> inputs;
    std::size_t outputs = 0;
};

struct BoundLayout {
    std::size_t players = 1;
    std::vector<Binding> bindings;
    /// A message for each line that is not optional and has no place on the boards.
    std::vector<std::string> errors;
};

[[nodiscard]] BoundLayout bind(const Layout& layout, std::span<const Board> boards);

/// "p1.start", "eject2".
[[nodiscard]] std::string destination_name(const Destination& destination);

/// Whether each press counts once, and holding does nothing more: coins, medals and ejection.
[[nodiscard]] bool counts_presses(const Destination& destination) noexcept;

} // namespace jvs::mapping
