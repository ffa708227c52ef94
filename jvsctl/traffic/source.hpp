#pragma once

#include "linux/port.hpp"
#include "program/control_client.hpp"

namespace jvsctl {

using namespace jvs;

/// The port, or the daemon that is serving it: a second reader would take bytes from the first.
struct Source {
    std::unique_ptr<os::Port> port;
    std::optional<ControlClient> daemon;
};

/// Either name may be empty, as with the flags.
[[nodiscard]] Source open_source(const std::string& port, const std::string& socket);

} // namespace jvsctl
