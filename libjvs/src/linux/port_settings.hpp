#pragma once

#include "linux/files.hpp"

namespace jvs::os {

/// Sets a tty to raw 115200 8N1 without flow control, and drops what it had received.
/// Throws PortError unless the settings read back.
void make_raw(int fd, const Path& device);

} // namespace jvs::os
