#pragma once

#include "jvsd/devices/rack.hpp"

namespace jvsd {

/// Another chain for a running daemon. Building it checks each device and touches nothing.
class ChainChange {
public:
    explicit ChainChange(Daemon& daemon) noexcept : daemon_(&daemon) {}

    /// Each adds a device at the far end, and throws UsageError. This one is the running device at a
    /// position.
    void keep(std::size_t position);
    /// This one is a running device with the same spec, unless that is kept elsewhere, or else a new one.
    void add(DeviceSpec spec);
    /// Call it after the last of those.
    void finish();

    [[nodiscard]] const Rack::Slots& slots() const noexcept { return slots_; }
    [[nodiscard]] bool is_new(const std::shared_ptr<Rack::Slot>& slot) const;
    [[nodiscard]] bool changes_anything() const;

    /// If a new device cannot open its files, this throws and the old chain goes on.
    void apply();

private:
    Daemon* daemon_;
    Rack::Slots slots_;
};

} // namespace jvsd
