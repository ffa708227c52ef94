#pragma once

#include "jvsd/devices/hosted_device.hpp"
#include "profile/board.hpp"

namespace jvsd {

/// An I/O board, as its profile describes it.
class BoardHost final : public HostedDevice {
public:
    BoardHost(Daemon& daemon, const DeviceSpec& spec);

    [[nodiscard]] std::string_view kind() const override { return "board"; }
    [[nodiscard]] std::string name() const override { return profile_.name; }
    [[nodiscard]] IoBoard& device() override { return board_; }
    void describe(Json& entry) override;

    /// The display's rows, in UTF-8.
    [[nodiscard]] std::vector<std::string> display();

private:
    Daemon* daemon_;
    profile::BoardProfile profile_;
    IoBoard board_;
};

} // namespace jvsd
