// Which of a machine's input devices the daemon takes.
#pragma once

#include "jvsd/input/setup.hpp"

namespace jvsd {

/// A keyboard with letters on it, or a mouse.
[[nodiscard]] bool is_desk_device(const mapping::DeviceInfo& device);

/// Whether this process was started by someone who sits at the machine's own keyboard.
[[nodiscard]] bool started_at_desk();

struct Admission {
    const mapping::ControllerProfile* profile = nullptr; ///< Null to leave the device alone.
    std::string_view why_not;
    /// The user may well have expected it to play.
    bool worth_saying = false;
};

/// `named` says that an `input` setting names the device.
[[nodiscard]] Admission admit(const mapping::DeviceInfo& device, const ControllerSetup& setup, bool named,
                              bool at_desk);

} // namespace jvsd
