// `pty:PATH`: a bus without hardware. A pty has no modem lines, so its window size, which nothing
// else on such a bus uses, carries the sense level to the other end.
#pragma once

#include "linux/port.hpp"

namespace jvs::os {

/// Makes a pty and links it at `link` until the port is closed. Returns the devices' end.
[[nodiscard]] std::unique_ptr<Port> create_virtual_bus(const Path& link);
/// The file that marks `link` as a virtual bus's, and outlives a killed process as the link does.
[[nodiscard]] Path virtual_bus_lock(const Path& link);

/// Neither allocates nor throws.
void write_virtual_sense(int fd, Sense sense) noexcept;
/// Sense::absent on any other tty.
[[nodiscard]] Sense read_virtual_sense(int fd) noexcept;
[[nodiscard]] bool is_virtual_bus(int fd) noexcept;

} // namespace jvs::os
