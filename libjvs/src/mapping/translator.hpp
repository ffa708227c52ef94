#pragma once

#include "mapping/controller.hpp"
#include "mapping/sight.hpp"

namespace jvs::mapping {

/// The first step: one device's events to logical controls, as its controller file says.
class Translator {
public:
    /// One report of a coin acceptor or a scroll wheel makes no more presses than this.
    static constexpr int most_taps = 100;

    /// `serial` differs for each translator that feeds one mapper. `dead_zones` is the user's
    /// choice for each player's `x` and `y`, and may be short.
    Translator(const ControllerProfile& profile, const DeviceInfo& device, std::size_t player,
               std::uint32_t serial, std::span<const double> dead_zones = {});

    /// Whether any line reads this code.
    [[nodiscard]] bool uses(Code code) const { return lines_.contains(code); }

    /// These three append to `changes`. A frame is the events up to a SYN_REPORT, and gains the
    /// derived ones.
    void connect(std::vector<ControlChange>& changes) const;
    void translate(std::vector<RawEvent>& frame, std::vector<ControlChange>& changes);
    /// Lets go of everything.
    void disconnect(std::vector<ControlChange>& changes) const;

private:
    struct Line {
        Shape shape;
        Nature target;
        std::optional<Travel> travel; ///< Only an axis has one.
        Follower follower;
        ControlChange state;

        [[nodiscard]] double deflection(std::int32_t count) const noexcept;
        void report(double value, std::vector<ControlChange>& changes);
        void move(std::int32_t counts, std::vector<ControlChange>& changes);
    };

    Sight sight_;
    ControlChange connected_;
    std::multimap<Code, Line> lines_;
};

} // namespace jvs::mapping
