// libserialport knows the ttys and libusb the devices; /sys says which belongs to which.
#include "linux/adapters.hpp"

#include "linux/processes.hpp"
#include "linux/sysfs.hpp"
#include "linux/usb_chips.hpp"
#include "text/text.hpp"

#include <fmt/format.h>
#include <libserialport.h>
#include <libudev.h>
#include <libusb.h>

#include <algorithm>
#include <memory>

namespace jvs::os {
namespace {

namespace fs = std::filesystem;

constexpr UsbChip acm_chip{"CDC-ACM", "cdc_acm"};

Path folder_of_tty(const Path& tty) {
    std::error_code error;
    Path folder = fs::canonical("/sys/class/tty" / tty.filename() / "device", error);
    // Newer kernels put two devices of the serial core's own between a UART and its tty.
    while (fs::read_symlink(folder / "subsystem", error).filename() == "serial-base")
        folder = folder.parent_path();
    return folder;
}

std::vector<Adapter> list_ttys() {
    std::vector<Adapter> ttys;
    sp_port** ports = nullptr;
    if (sp_list_ports(&ports) != SP_OK)
        return ttys;
    for (sp_port** port = ports; *port; ++port) {
        Adapter& adapter = ttys.emplace_back(Adapter{sp_get_port_name(*port)});
        adapter.driver = driver_of(folder_of_tty(adapter.tty));
        adapter.latency_timer = latency_timer_of(adapter.tty);
    }
    sp_free_port_list(ports);
    return ttys;
}

/// Empty for a root hub.
Path folder_of(libusb_device* device) {
    std::array<std::uint8_t, 7> ports{}; // USB allows no more tiers
    const int depth = libusb_get_port_numbers(device, ports.data(), ports.size());
    if (depth <= 0)
        return {};
    std::error_code error;
    return fs::canonical(fmt::format("/sys/bus/usb/devices/{}-{}", libusb_get_bus_number(device),
                                     fmt::join(ports.begin(), ports.begin() + depth, ".")),
                         error);
}

/// Without its driver only the chip knows. Asking needs no claim, but write access to the device.
std::optional<int> ask_latency_timer(libusb_device* device, int channel) {
    constexpr std::uint8_t get_latency_timer = 0x0A;
    constexpr unsigned timeout_ms = 500;
    libusb_device_handle* handle = nullptr;
    if (libusb_open(device, &handle) != 0)
        return std::nullopt;
    std::uint8_t timer = 0;
    const int size = libusb_control_transfer(
        handle, std::uint8_t{LIBUSB_ENDPOINT_IN} | std::uint8_t{LIBUSB_REQUEST_TYPE_VENDOR},
        get_latency_timer, 0, static_cast<std::uint16_t>(channel), &timer, 1, timeout_ms);
    libusb_close(handle);
    return size == 1 ? std::optional<int>(timer) : std::nullopt;
}

bool is_acm(const Path& interface) {
    return read_attribute(interface / "bInterfaceClass") == "02" &&
           read_attribute(interface / "bInterfaceSubClass") == "02" &&
           read_attribute(interface / "bInterfaceProtocol") != "ff"; // that one is a network adapter
}

/// A device that is not configured has none.
std::vector<Path> interfaces_of(const Path& device) {
    std::vector<Path> folders = list_folder(device);
    std::erase_if(folders,
                  [](const Path& folder) { return read_attribute(folder / "bInterfaceClass").empty(); });
    return folders;
}

/// Tells the adapters that are this device's ttys what they are, and adds its ports that have none.
void add_device(libusb_device* device, std::vector<Adapter>& adapters) {
    libusb_device_descriptor descriptor{};
    const Path folder = folder_of(device);
    if (folder.empty() || libusb_get_device_descriptor(device, &descriptor) != 0)
        return;
    const UsbChip* known = find_usb_chip({descriptor.idVendor, descriptor.idProduct, descriptor.bcdDevice});
    const auto describe = [&](Adapter& adapter, const UsbChip* chip) {
        adapter.usb_node = fmt::format("/dev/bus/usb/{:03}/{:03}", libusb_get_bus_number(device),
                                       libusb_get_device_address(device));
        adapter.usb_id = fmt::format("{:04x}:{:04x}", descriptor.idVendor, descriptor.idProduct);
        adapter.chip = chip ? chip->name : "";
        adapter.module = chip ? chip->driver : "";
        adapter.product = read_attribute(folder / "product");
        adapter.serial = read_attribute(folder / "serial");
    };

    const std::vector<Path> interfaces = interfaces_of(folder);
    if (interfaces.empty() && known)
        describe(adapters.emplace_back(), known);
    int channel = 0;
    for (const Path& interface : interfaces) {
        ++channel;
        const UsbChip* chip = known ? known : is_acm(interface) ? &acm_chip : nullptr;
        bool has_tty = false;
        for (Adapter& adapter : adapters) {
            const Path port = adapter.tty.empty() ? Path() : folder_of_tty(adapter.tty);
            if (port == interface || port.parent_path() == interface) {
                describe(adapter, chip);
                has_tty = true;
            }
        }
        if (has_tty || !chip || (chip->driver == acm_chip.driver && !is_acm(interface)))
            continue;
        Adapter& adapter = adapters.emplace_back(Adapter{{}, driver_of(interface)});
        describe(adapter, chip);
        if (descriptor.idVendor == ftdi_vendor)
            adapter.latency_timer = ask_latency_timer(device, channel);
    }
}

/// A machine or container without USB simply has no such adapters.
void add_usb(std::vector<Adapter>& adapters) {
    libusb_context* started = nullptr;
    if (libusb_init(&started) != 0)
        return;
    const std::unique_ptr<libusb_context, decltype(&libusb_exit)> context(started, libusb_exit);
    libusb_device** devices = nullptr;
    if (libusb_get_device_list(context.get(), &devices) < 0)
        return;
    for (libusb_device** device = devices; *device; ++device)
        add_device(*device, adapters);
    libusb_free_device_list(devices, 1);
}

} // namespace

std::vector<Adapter> list_adapters() {
    std::vector<Adapter> adapters = list_ttys();
    add_usb(adapters);
    const auto order = [](const Adapter& adapter) { // by length, so that ttyUSB2 comes before ttyUSB10
        return std::tuple(adapter.usb_node.empty(), adapter.tty.empty(), adapter.node().native().size(),
                          adapter.node().native());
    };
    std::stable_sort(adapters.begin(), adapters.end(),
                     [&](const Adapter& a, const Adapter& b) { return order(a) < order(b); });
    return adapters;
}

std::string missing_tty_advice(const Adapter& adapter) {
    if (adapter.driver == "usbfs") {
        const std::vector<Process> holders = holders_of(adapter.usb_node);
        return fmt::format("{} has claimed it; stop that program and plug the adapter in again",
                           holders.empty() ? "a program that only root can name" : to_words(holders));
    }
    if (!adapter.driver.empty())
        return fmt::format("its driver is {}, which made none; see 'sudo dmesg'", adapter.driver);
    return fmt::format("no driver is bound to it; run 'sudo modprobe {}' and plug the adapter in again",
                       adapter.module);
}

bool is_hidden_from_modem_manager(const Path& tty) {
    const std::unique_ptr<udev, decltype(&udev_unref)> context(udev_new(), udev_unref);
    const std::unique_ptr<udev_device, decltype(&udev_device_unref)> device(
        udev_device_new_from_subsystem_sysname(context.get(), "tty", tty.filename().c_str()),
        udev_device_unref);
    for (udev_device* level = device.get(); level; level = udev_device_get_parent(level))
        for (const char* name : {"ID_MM_DEVICE_IGNORE", "ID_MM_PORT_IGNORE"})
            if (const char* value = udev_device_get_property_value(level, name))
                return text::parse_boolean(value).value_or(false);
    return false;
}

} // namespace jvs::os
