#pragma once

#include "jvsd/input/router.hpp"
#include "jvsd/input/tester.hpp"
#include "linux/input_monitor.hpp"

#include <list>

namespace jvsd {

/// The controllers that are plugged in. It takes them as they come, and feeds a router.
class Controllers {
public:
    static constexpr std::size_t max_devices = 32;

    Controllers(Daemon& daemon, Router& router);

    /// Judges every device anew, gives the router its bindings, and then looks for more devices.
    void configure(ControllerSetup setup, const mapping::BoundLayout& layout);

    /// For all of a player's devices, also those that come later. The strength is 0 to 1.
    void rumble(std::size_t player, double strength);

    /// An array, for `status`.
    [[nodiscard]] Json describe() const;

private:
    struct Plugged {
        explicit Plugged(Controller newcomer) : controller(std::move(newcomer)) {}

        Controller controller;
        std::optional<os::Watch> watch;
    };
    using Place = std::list<Plugged>::iterator;

    [[nodiscard]] bool is_named(const os::Path& node) const;
    [[nodiscard]] const mapping::ControllerProfile* judge(const os::Path& node,
                                                          const os::InputSource& source) const;
    [[nodiscard]] bool reconsider(Controller& controller);
    [[nodiscard]] std::unique_ptr<os::InputSource> open(const os::Path& node);
    void scan();
    void add(const os::Path& node, std::unique_ptr<os::InputSource> source);
    void read(Place place);
    void remove(Place place);
    void announce(const Controller& controller, bool connected) const;

    Daemon* daemon_;
    Router* router_;
    Tester tester_;
    ControllerSetup setup_;
    std::size_t players_ = 1;
    mapping::Seats seats_;
    std::list<Plugged> plugged_;
    std::array<double, mapping::max_players> rumble_{};
    std::vector<mapping::ControlChange> changes_; ///< Kept for its capacity.
    bool spoke_of_permission_ = false;
    os::InputMonitor monitor_;
};

} // namespace jvsd
