#pragma once

#include "linux/files.hpp"
#include "program/json.hpp"

namespace jvs {

/// A connection to a daemon's control socket. docs/control.md lists the requests.
class ControlClient {
public:
    /// With an empty `socket` it takes $JVSD_SOCKET, or else the one daemon that is running.
    explicit ControlClient(const std::string& socket);

    /// Sends a request and returns its answer, without "ok". A refusal is thrown: as UsageError
    /// if the request itself was wrong.
    Json call(const Json& request);

    /// The next line of a stream, or nothing if `timeout` passes. Throws Error once the daemon is gone.
    std::optional<Json> next(std::chrono::nanoseconds timeout = std::chrono::hours(24 * 365));

    [[nodiscard]] int fd() const noexcept { return fd_.get(); }

private:
    os::Path path_;
    os::Descriptor fd_;
    std::string unread_;
};

} // namespace jvs
