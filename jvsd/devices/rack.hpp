#pragma once

#include "jvsd/bus/bus_thread.hpp"
#include "jvsd/devices/hosted_device.hpp"

namespace jvsd {

/// An input of one device in the rack.
struct Target {
    std::size_t position = 0;
    Input input;

    bool operator==(const Target&) const = default;
};

/// The name of what an event is about: "out3", "aout1", "display", "coin2", "hopper1".
[[nodiscard]] std::string event_name(const Event& event);

/// The daemon's devices, chained in order. A position counts from 0, nearest the host; users and
/// JSON count devices from 1.
class Rack {
public:
    struct Slot final : Observer {
        Slot(Daemon& daemon, DeviceSpec given);
        void on_event(const Event& event) override { bus->report(host->device(), event); }

        BusThread* bus;
        DeviceSpec spec;
        std::unique_ptr<HostedDevice> host;
        std::vector<Input> inputs;
    };
    using Slots = std::vector<std::shared_ptr<Slot>>;

    /// A device at one moment.
    struct Snapshot {
        std::uint8_t address = 0;
        bool connected = false;
        std::string host_ident; ///< What the host told it about itself.
        std::vector<std::pair<Input, std::uint32_t>> inputs;
    };

    /// Throws UsageError if the chain would then have too many devices, or too many inputs for `status`.
    static void append(Slots& chain, std::shared_ptr<Slot> slot);

    explicit Rack(Daemon& daemon) noexcept : daemon_(&daemon) {}
    ~Rack();

    /// Checks the specs and makes their devices, touching nothing. Throws UsageError.
    void load(std::span<const profile::Value> specs);
    /// Opens the devices' files, and hands the chain to the bus thread.
    void open();
    /// Puts other slots, all open, on the bus between two requests. Those that were there keep their
    /// addresses. The caller then emits Daemon::devices_changed.
    void install(Slots slots);
    [[nodiscard]] const Slots& slots() const noexcept { return slots_; }

    [[nodiscard]] std::size_t size() const noexcept { return slots_.size(); }
    [[nodiscard]] HostedDevice& operator[](std::size_t position) const { return *slots_.at(position)->host; }
    [[nodiscard]] const DeviceSpec& spec(std::size_t position) const { return slots_.at(position)->spec; }
    [[nodiscard]] const std::vector<Input>& inputs(std::size_t position) const {
        return slots_.at(position)->inputs;
    }
    [[nodiscard]] std::optional<std::size_t> position_of(const Device* device) const noexcept;
    [[nodiscard]] Snapshot snapshot(std::size_t position) const;
    /// Tells the clients that an input was set.
    void announce(const Target& target, std::uint32_t value) const;

    /// For jobs on the bus thread.
    [[nodiscard]] Chain& chain() noexcept { return chain_; }

    /// The device of a kind that a request names by its "device" number, or else the first of that
    /// kind. Throws UsageError if there is none.
    [[nodiscard]] HostedDevice& choose(std::string_view kind, const Json& request) const;

    /// Finds `p1.start` on the first device that has it, or `2:p1.start` on the second.
    /// Throws UsageError, with the nearest name.
    [[nodiscard]] Target find_input(std::string_view name) const;

private:
    Daemon* daemon_;
    Slots slots_;
    Chain chain_;
};

} // namespace jvsd
