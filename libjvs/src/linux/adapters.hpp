// The serial ports that this machine has, or would have if their drivers were bound.
#pragma once

#include "linux/files.hpp"

#include <optional>
#include <vector>

namespace jvs::os {

/// One port, so a chip with two channels is two. What is not known is empty.
struct Adapter {
    Path tty;
    std::string driver;               ///< "usbfs" while a program drives the chip by itself.
    std::optional<int> latency_timer; ///< An FTDI's, in milliseconds.

    Path usb_node;       ///< In /dev/bus/usb.
    std::string usb_id;  ///< "0403:6001"
    std::string chip;    ///< "FT232R"
    std::string module;  ///< The driver that would give it a tty.
    std::string product; ///< As the device says, like the next.
    std::string serial;

    /// What a program that uses it has open.
    [[nodiscard]] const Path& node() const noexcept { return tty.empty() ? usb_node : tty; }
};

/// USB adapters first. It claims and changes nothing.
[[nodiscard]] std::vector<Adapter> list_adapters();

/// Why an adapter has no tty, and what to do about it.
[[nodiscard]] std::string missing_tty_advice(const Adapter& adapter);

/// Whether udev tells ModemManager to leave a tty alone.
[[nodiscard]] bool is_hidden_from_modem_manager(const Path& tty);

} // namespace jvs::os
