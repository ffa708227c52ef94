// Other processes, as /proc shows them. Only root sees the open files of other users' processes.
#pragma once

#include "linux/files.hpp"

#include <vector>

namespace jvs::os {

struct Process {
    int pid = 0;
    std::string name; ///< Chosen by the process, and cut to 15 bytes by the kernel.
};

/// Every process but this one, in the order of their IDs.
[[nodiscard]] std::vector<Process> other_processes();

/// Those of them that have a device open. Give its real path, not a link to it.
[[nodiscard]] std::vector<Process> holders_of(const Path& device);

/// The Unix sockets in the file system that a process listens on.
[[nodiscard]] std::vector<Path> listening_sockets(const Process& process);

/// "brltty (pid 412), agetty (pid 730)".
[[nodiscard]] std::string to_words(const std::vector<Process>& processes);

} // namespace jvs::os
