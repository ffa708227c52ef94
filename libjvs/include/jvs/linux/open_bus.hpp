#pragma once

#include <jvs/link/bus.hpp>

#include <memory>
#include <string>

namespace jvs {

/// Opens the host's end of a bus, for this process alone.
///
/// `port` is a tty, a pty, a symlink to either, or `auto` for the only USB adapter. `sense` is
/// `none`, `cts`, `dsr`, `dcd` or `gpio:[CHIP:]LINE`, optionally followed by `,invert`; jvsd's virtual
/// bus brings its own. Throws Error, saying what is wrong and how to put it right.
[[nodiscard]] std::unique_ptr<Bus> open_bus(const std::string& port, const std::string& sense = "none");

} // namespace jvs
