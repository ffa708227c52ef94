#pragma once

#include "linux/files.hpp"

namespace jvs::os {

/// Connects a blocking stream socket. On failure the descriptor is empty and errno says why.
[[nodiscard]] Descriptor connect_unix(const Path& path);

/// A non-blocking listening socket that only its owner and group can reach. It replaces the socket
/// that a killed process left behind, and removes its own at the end.
class UnixListener {
public:
    /// Throws Error with the message `if_taken` when another process listens there.
    UnixListener(Path path, const std::string& if_taken);
    ~UnixListener();

    [[nodiscard]] int fd() const noexcept { return fd_.get(); }
    /// A non-blocking connection, or an empty descriptor if none is waiting.
    [[nodiscard]] Descriptor accept() const noexcept;

private:
    Path path_;
    Descriptor fd_;
};

} // namespace jvs::os
