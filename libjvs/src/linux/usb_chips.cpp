#include "linux/usb_chips.hpp"

#include <algorithm>
#include <array>

namespace jvs::os {
namespace {

struct Row {
    UsbId id; ///< Release 0 stands for any, so such a row comes after the others of its product.
    UsbChip chip;
};

// The IDs are those of Linux's drivers.
constexpr auto rows = std::to_array<Row>({
    {{ftdi_vendor, 0x6001, 0x0400}, {"FT232B", "ftdi_sio"}},
    {{ftdi_vendor, 0x6001, 0x0600}, {"FT232R", "ftdi_sio"}},
    {{ftdi_vendor, 0x6001}, {"FT232", "ftdi_sio"}},
    {{ftdi_vendor, 0x6010}, {"FT2232", "ftdi_sio"}},
    {{ftdi_vendor, 0x6011}, {"FT4232H", "ftdi_sio"}},
    {{ftdi_vendor, 0x6014}, {"FT232H", "ftdi_sio"}},
    {{ftdi_vendor, 0x6015}, {"FT230X/FT231X", "ftdi_sio"}},
    {{0x1A86, 0x7523}, {"CH340", "ch341"}},
    {{0x1A86, 0x7522}, {"CH340", "ch341"}},
    {{0x1A86, 0x5523}, {"CH341", "ch341"}},
    {{0x1A86, 0x55D3}, {"CH343", "cdc_acm"}},
    {{0x10C4, 0xEA60}, {"CP210x", "cp210x"}},
    {{0x067B, 0x2303}, {"PL2303", "pl2303"}},
    {{0x067B, 0x23A3}, {"PL2303", "pl2303"}},
    {{0x067B, 0x23B3}, {"PL2303", "pl2303"}},
    {{0x067B, 0x23C3}, {"PL2303", "pl2303"}},
    {{0x067B, 0x23D3}, {"PL2303", "pl2303"}},
    {{0x067B, 0x23E3}, {"PL2303", "pl2303"}},
    {{0x067B, 0x23F3}, {"PL2303", "pl2303"}},
});

} // namespace

const UsbChip* find_usb_chip(UsbId id) noexcept {
    const auto* found = std::ranges::find_if(rows, [&](const Row& row) {
        return row.id.vendor == id.vendor && row.id.product == id.product &&
               (row.id.release == 0 || row.id.release == id.release);
    });
    return found != rows.end() ? &found->chip : nullptr;
}

} // namespace jvs::os
