#pragma once

#include "linux/files.hpp"

namespace jvs::places {

/// Beside a virtual bus, its daemon keeps a symlink to its control socket, wherever that is.
[[nodiscard]] inline os::Path socket_link_of(const os::Path& bus) {
    return bus.string() + ".socket";
}

} // namespace jvs::places
