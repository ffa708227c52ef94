#include "linux/input_monitor.hpp"

#include <libudev.h>

#include <algorithm>

#include <unistd.h>

namespace jvs::os {
namespace {

constexpr const char* subsystem = "input";

using UdevDevice = std::unique_ptr<udev_device, decltype(&udev_device_unref)>;

std::optional<Path> event_node(const UdevDevice& device) {
    const char* node = device ? udev_device_get_devnode(device.get()) : nullptr;
    if (!node || !Path(node).filename().string().starts_with("event"))
        return std::nullopt;
    return node;
}

/// udev speaks after it has set a node's permissions. Without it, the kernel's own word has to do.
const char* best_source() {
    return ::access("/run/udev/control", F_OK) == 0 ? "udev" : "kernel";
}

} // namespace

InputMonitor::InputMonitor(EventLoop& loop, std::function<void(const Path&)> on_added)
    : on_added_(std::move(on_added)), udev_(udev_new(), udev_unref),
      monitor_(udev_ ? udev_monitor_new_from_netlink(udev_.get(), best_source()) : nullptr,
               udev_monitor_unref) {
    if (monitor_ &&
        udev_monitor_filter_add_match_subsystem_devtype(monitor_.get(), subsystem, nullptr) >= 0 &&
        udev_monitor_enable_receiving(monitor_.get()) >= 0)
        watch_.emplace(loop, udev_monitor_get_fd(monitor_.get()), [this](std::uint32_t) { receive(); });
}

void InputMonitor::receive() {
    const UdevDevice device(udev_monitor_receive_device(monitor_.get()), udev_device_unref);
    if (!device && errno == ENOBUFS) { // news was lost
        std::ranges::for_each(nodes(), on_added_);
    } else if (const auto node = event_node(device)) {
        const char* action = udev_device_get_action(device.get());
        if (action && std::string_view(action) != "remove")
            on_added_(*node);
    }
}

std::vector<Path> InputMonitor::nodes() const {
    const std::unique_ptr<udev_enumerate, decltype(&udev_enumerate_unref)> search(
        udev_ ? udev_enumerate_new(udev_.get()) : nullptr, udev_enumerate_unref);
    if (!search || udev_enumerate_add_match_subsystem(search.get(), subsystem) < 0 ||
        udev_enumerate_scan_devices(search.get()) < 0)
        return {};

    std::vector<Path> found;
    for (udev_list_entry* entry = udev_enumerate_get_list_entry(search.get()); entry;
         entry = udev_list_entry_get_next(entry))
        if (const auto node =
                event_node({udev_device_new_from_syspath(udev_.get(), udev_list_entry_get_name(entry)),
                            udev_device_unref}))
            found.push_back(*node);
    std::ranges::sort(found, {}, [](const Path& node) { return std::pair(node.native().size(), node); });
    return found;
}

} // namespace jvs::os
