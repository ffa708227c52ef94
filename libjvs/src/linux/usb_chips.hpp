#pragma once

#include <cstdint>
#include <string_view>

namespace jvs::os {

struct UsbId {
    std::uint16_t vendor = 0;
    std::uint16_t product = 0;
    std::uint16_t release = 0;
};

struct UsbChip {
    std::string_view name;
    std::string_view driver; ///< The kernel module that gives it a tty.
};

inline constexpr std::uint16_t ftdi_vendor = 0x0403;

/// Null for a device that is not a known serial chip.
[[nodiscard]] const UsbChip* find_usb_chip(UsbId id) noexcept;

} // namespace jvs::os
