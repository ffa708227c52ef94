#pragma once

#include "jvsd/bus/port_keeper.hpp"
#include "jvsd/control/control.hpp"
#include "jvsd/devices/rack.hpp"
#include "jvsd/settings.hpp"

namespace jvsd {

/// The parts of a running daemon, for its features to use. All of it belongs to the main thread,
/// except BusThread::run and EventLoop::post. Members are in the order in which they depend on each other.
class Daemon {
public:
    /// Checks the settings and the profiles, and touches nothing yet. Throws UsageError.
    explicit Daemon(const SettingsSource& settings_source);
    ~Daemon();

    /// Serves until SIGINT or SIGTERM.
    void run();

    const SettingsSource& source;
    const profile::Value settings;
    const PortSettings port_settings;
    const os::Path state_folder; ///< It may not exist yet.
    const os::Path socket;

    /// The devices are chained, and the port is about to be opened.
    Signal<> devices_ready;
    /// The port is open, or being waited for, and the control socket listens.
    Signal<> started;
    /// A signal has ended the loop, and clients can still be told things.
    Signal<> stopping;
    /// Something happened in the device at a position.
    Signal<std::size_t, const Event&> device_event;
    /// Events were dropped, or the devices were replaced: read them afresh.
    Signal<> devices_changed;
    /// SIGHUP.
    Signal<> reload_wanted;
    /// A mapped button asks for the card in a White I/O's slot: the device's position, then slot 0 or 1.
    Signal<std::size_t, std::size_t> eject_wanted;
    /// The answer to `status` is being made, and listeners add their fields.
    Signal<Json&> status_wanted;

    os::EventLoop loop;
    os::SignalWatch signals;
    BusThread bus;
    Control control;
    Rack rack;
    std::optional<PortKeeper> port;
    bool realtime = false;

private:
    void on_notice(const Notice& notice);
    void claim_realtime();

    int priority_;
    std::vector<std::unique_ptr<Service>> services_;
};

} // namespace jvsd
