// Reading /sys and /proc, where anything may vanish at any moment.
#pragma once

#include "linux/files.hpp"

#include <optional>
#include <vector>

namespace jvs::os {

/// As many of a folder's entries as could be read, sorted.
[[nodiscard]] std::vector<Path> list_folder(const Path& folder);

/// The driver bound to a device's folder in /sys; empty if there is none.
[[nodiscard]] std::string driver_of(const Path& device);

/// An FTDI adapter's, in milliseconds.
[[nodiscard]] std::optional<int> latency_timer_of(const Path& tty);

} // namespace jvs::os
