#pragma once

#include "jvsd/bus/bus_thread.hpp"
#include "program/json.hpp"

namespace jvsd {

struct PortSettings {
    std::string name;
    os::SenseSpec sense;
    os::SenseSpec downstream;
    /// Unset, it is the standard's gap on a native UART, and none where the transport is slower than that.
    std::optional<Duration> reply_gap;
    /// Whether a port that is missing at the start is waited for.
    bool wait = false;
};

/// Opens the port, lends it to the bus thread, and opens it again after an unplug.
class PortKeeper {
public:
    /// `on_change` hears whether the port is there.
    PortKeeper(os::EventLoop& loop, BusThread& bus, PortSettings settings,
               std::function<void(bool)> on_change);
    ~PortKeeper();

    /// Throws Error if the port cannot be had.
    void open();
    void on_lost();

    [[nodiscard]] Json describe() const;

private:
    void attach(const std::string& name);
    void close();
    void retry();
    void announce() const;

    BusThread* bus_;
    PortSettings settings_;
    std::function<void(bool)> on_change_;
    os::PortBookmark bookmark_;
    std::string last_complaint_;
    std::unique_ptr<Line> line_;
    os::Timer retry_timer_;
};

} // namespace jvsd
