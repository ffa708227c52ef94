#pragma once

#include "mapping/layout.hpp"
#include "mapping/mixer.hpp"

namespace jvs::mapping {

/// Something to do to a board.
struct Change {
    Destination destination;
    std::int32_t value = 0;
    /// The value is to be added: presses counted, or an encoder's steps.
    bool relative = false;

    bool operator==(const Change&) const = default;
};

/// The value of an input that nothing has touched.
[[nodiscard]] std::int32_t untouched_value(Input input) noexcept;

/// The second step: logical controls to changes on the boards, as a layout says.
class Mapper {
public:
    /// A controller that comes or goes with a button down has not pressed or released it: no coin
    /// drops, and no shift button does its own job.
    enum class Cause : bool { player, plugging };

    /// How long a shift button's own input is on, when it was released without having shifted.
    static constexpr Time shift_tap = std::chrono::milliseconds(50);

    explicit Mapper(const std::vector<Binding>& bindings);

    /// Takes what happened at one moment, which may be nothing but the passing of time, and appends
    /// what follows. The first call also reports the inputs that do not rest at untouched_value().
    void update(std::span<const ControlChange> happened, Cause cause, Time now, std::vector<Change>& changes);

    /// When update() is next due, for autofire or a held press.
    [[nodiscard]] std::optional<Time> deadline() const noexcept { return deadline_; }
    /// The changes that would put back every input that this has touched.
    [[nodiscard]] std::vector<Change> undo() const;

private:
    struct ControlState {
        Mixer mixer;
        double value = 0;
        bool changed = false;
        /// A button keeps the meaning that it had when it went down: these are the shifts held then.
        std::vector<Control> shifted_by;
        bool is_shift = false;
        bool has_shifted = false;
        bool tapped = false;
    };

    struct Line {
        Binding binding;
        Nature source;
        Nature target;
        Range range;
        Follower follower;
        std::size_t output;
        double position = 0; ///< Where a motion has taken it.
        double shown = 0;
        std::optional<Time> pressed_at;
        Time held_until{};
    };

    struct Output {
        Destination destination;
        double rest;
        std::int32_t value;
        Mixer mixer;
    };

    [[nodiscard]] ControlState& state(std::size_t player, Control control);
    void choose_shifts(std::size_t player, Control control);
    void move(const ControlChange& motion, std::vector<Change>& changes);
    void evaluate(Cause cause, Time now, std::vector<Change>& changes);
    [[nodiscard]] double read(Line& line);
    [[nodiscard]] bool keep_time(Line& line, bool pressed, Time now);
    void wake_at(Time time) noexcept;

    std::size_t control_count_;
    std::vector<ControlState> controls_;
    std::vector<std::size_t> changed_; ///< Indexes into `controls_`, since the last evaluation.
    std::vector<Line> lines_;
    std::vector<Output> outputs_;
    std::optional<Time> deadline_;
};

} // namespace jvs::mapping
