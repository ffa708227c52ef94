// Where a daemon keeps things, agreed between jvsd and jvsctl.
#pragma once

#include "linux/files.hpp"

#include <vector>

namespace jvs::places {

/// $STATE_DIRECTORY under systemd, /var/lib/jvsd for root, otherwise ~/.local/state/jvsd.
[[nodiscard]] os::Path default_state_folder();

/// The state folders that exist and that this user may enter: its own, then the systemd unit's.
[[nodiscard]] std::vector<os::Path> state_folders();

/// A port as one file name: "ttyUSB0", "tmp-bus".
[[nodiscard]] std::string port_label(const std::string& port);

/// Where this user's daemon on that port listens. It makes the folder.
[[nodiscard]] os::Path default_socket(const std::string& port);

/// The socket that the user named: `given` unless it is empty, or else $JVSD_SOCKET. Empty without either.
[[nodiscard]] os::Path named_socket(const std::string& given = "");

/// Beside a virtual bus, its daemon keeps a symlink to its control socket, wherever that is.
[[nodiscard]] os::Path socket_link_of(const os::Path& bus);

/// The sockets of the running daemons that this user can see: its own, and the system's.
[[nodiscard]] std::vector<os::Path> running_daemons();

} // namespace jvs::places
