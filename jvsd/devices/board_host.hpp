#pragma once

#include "jvsd/devices/hosted_device.hpp"
#include "linux/event_loop.hpp"
#include "profile/board.hpp"

namespace jvsd {

/// An I/O board, as its profile describes it.
class BoardHost final : public HostedDevice {
public:
    BoardHost(Daemon& daemon, const DeviceSpec& spec);

    [[nodiscard]] std::string_view kind() const override { return "board"; }
    [[nodiscard]] std::string name() const override { return profile_.name; }
    [[nodiscard]] IoBoard& device() override { return board_; }
    void open(std::size_t position) override;
    void describe(Json& entry) override;

    /// Follows an event that only a board has. Returns the control event to publish, or null.
    [[nodiscard]] Json on_event(const Event& event);

private:
    /// The display's rows, in UTF-8.
    [[nodiscard]] std::vector<std::string> display();
    /// Null unless the board is a CyberLead.
    [[nodiscard]] Json sign();
    void on_watchdog_expiry();

    Daemon* daemon_;
    profile::BoardProfile profile_;
    IoBoard board_;
    std::vector<std::uint8_t> serial_;
    std::uint32_t watchdog_ms_ = 0;
    std::optional<os::Timer> watchdog_;
};

} // namespace jvsd
