#pragma once

#include "linux/descriptor.hpp"

#include <cstdint>
#include <memory>
#include <vector>

struct libevdev_uinput;

namespace jvs::os {

/// An input device of our own making, which other programs see as a real one.
class UinputDevice {
public:
    /// An event's type and code, from <linux/input-event-codes.h>.
    struct Control {
        std::uint16_t type = 0;
        std::uint16_t code = 0;
    };

    /// Absolute axes run from 0 to this, and start in the middle.
    static constexpr int axis_limit = 0xFFFF;

    /// Throws Error, saying how to put it right, unless this process may make devices.
    static void require_access();

    UinputDevice(const std::string& name, const std::string& physical_path,
                 const std::vector<Control>& controls);

    /// Readers see it at the next flush(). The kernel drops what changes nothing.
    void set(Control control, int value) noexcept;
    void flush() noexcept;

private:
    Descriptor fd_;
    std::unique_ptr<libevdev_uinput, void (*)(libevdev_uinput*)> device_;
    bool unflushed_ = false;
};

} // namespace jvs::os
