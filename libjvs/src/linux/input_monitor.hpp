#pragma once

#include "linux/event_loop.hpp"
#include "linux/files.hpp"

#include <optional>

struct udev;         // NOLINT(readability-identifier-naming)
struct udev_monitor; // NOLINT(readability-identifier-naming)

namespace jvs::os {

/// Finds the event nodes in /dev/input. Where there is no udev or no such folder, there are none.
class InputMonitor {
public:
    /// `on_added` is called from the loop for each node that appears, or whose permissions may have changed.
    InputMonitor(EventLoop& loop, std::function<void(const Path& node)> on_added);

    /// Those that are there now, by their numbers.
    [[nodiscard]] std::vector<Path> nodes() const;

private:
    void receive();

    std::function<void(const Path&)> on_added_;
    std::unique_ptr<udev, udev* (*)(udev*)> udev_;
    std::unique_ptr<udev_monitor, udev_monitor* (*)(udev_monitor*)> monitor_;
    std::optional<Watch> watch_;
};

} // namespace jvs::os
