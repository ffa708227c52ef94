#pragma once

#include <jvs/protocol/command.hpp>
#include <jvs/protocol/cursor.hpp>
#include <jvs/protocol/identity.hpp>
#include <jvs/protocol/input.hpp>

namespace jvs {

/// Something that changed in a device. `index` counts from 0. Later releases may add kinds.
struct Event {
    enum class Kind : std::uint8_t {
        address,       ///< `value` is the new address; 0 after a reset.
        host_ident,    ///< The host sent MAINID.
        output,        ///< Output `index` is now `value`, 0 or 1.
        analog_output, ///< Channel `index` is now `value`.
        display,       ///< The character display was written to.
        coins,         ///< Slot `index` now holds `value`.
        payout,        ///< Hopper `index` now owes `value`.
        sign,          ///< The CyberLead's LED sign has a new scene, or an upload began or ended.
        sign_hash,     ///< A page for the sign had the wrong hash; `value` is plane, bank and page.
        serial,        ///< The byte `value` left by the serial port; its command has `index` more.
        watchdog,      ///< A Type X's watchdog runs out in `value` ms from now; 0 if it is off.
        machine_reset, ///< A Type X was told to restart.
    };

    Kind kind = Kind::address;
    std::uint16_t index = 0;
    std::uint32_t value = 0;

    bool operator==(const Event&) const = default;
};

/// Hears of events while a request is being served, so it should be quick.
class Observer {
public:
    virtual ~Observer() = default;
    virtual void on_event(const Event& event) = 0;
};

/// What makes one kind of board differ from another. The chain does the rest: addressing,
/// identification, batching, errors and retransmission.
///
/// A device is not thread-safe. Ours allocate only when they are constructed.
class Device {
public:
    /// Throws UsageError if the ident is longer than max_ident_size or holds a NUL.
    explicit Device(Identity identity);
    Device(const Device&) = delete;
    Device& operator=(const Device&) = delete;
    virtual ~Device() = default;

    [[nodiscard]] const Identity& identity() const noexcept { return identity_; }

    /// The commands that this board knows beyond the standard's.
    [[nodiscard]] virtual CommandTable vendor_commands() const noexcept { return {}; }

    /// The commands that it answers at node 00, as a Taito Type X's own controller does.
    [[nodiscard]] virtual CommandTable machine_commands() const noexcept { return {}; }

    /// Runs one complete command, and writes as much data as its table row says. The data is sent
    /// only with Report::normal. Returns nothing if the board does not have the command.
    virtual std::optional<Report> execute(const Call& call, Writer& data) = 0;

    /// A device that says no is as good as unplugged. It may change its answer only in reset().
    [[nodiscard]] virtual bool connected() const noexcept { return true; }

    /// The host sent RESET.
    virtual void reset() {}
    /// Turns off whatever the host turned on, for when the host has gone.
    virtual void clear_outputs() {}

    /// Every input that the device has.
    [[nodiscard]] virtual std::vector<Input> inputs() const { return {}; }
    /// An input's value; nothing if the device lacks it.
    [[nodiscard]] virtual std::optional<std::uint32_t> get(Input /*input*/) const { return std::nullopt; }
    /// Sets an input, to input_limit() at most; returns false if the device lacks it. A switch that
    /// is pressed and released between two polls shows in one poll.
    virtual bool set(Input /*input*/, std::uint32_t /*value*/) { return false; }

    /// The observer, which may be null, must outlive its use.
    void set_observer(Observer* observer) noexcept { observer_ = observer; }

protected:
    void notify(const Event& event) const {
        if (observer_)
            observer_->on_event(event);
    }

private:
    friend class Node;

    Identity identity_;
    Observer* observer_ = nullptr;
};

} // namespace jvs
