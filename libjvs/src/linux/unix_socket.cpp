#include "linux/unix_socket.hpp"

#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

namespace jvs::os {
namespace {

sockaddr_un address_of(const Path& path) {
    sockaddr_un address{AF_UNIX, {}};
    if (path.native().size() >= sizeof address.sun_path)
        throw UsageError("the socket path " + path.string() + " is too long: the limit is 107 bytes");
    path.native().copy(address.sun_path, sizeof address.sun_path);
    return address;
}

} // namespace

Descriptor connect_unix(const Path& path) {
    const sockaddr_un address = address_of(path);
    Descriptor fd(::socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    // Without this, connect and send wait for ever on a listener that has been stopped.
    const timeval patience{5, 0};
    ::setsockopt(fd.get(), SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    if (::connect(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
        return {};
    return fd;
}

UnixListener::UnixListener(Path path, const std::string& if_taken)
    : path_(std::move(path)), fd_(::socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0)) {
    if (connect_unix(path_))
        throw Error(if_taken);
    if (std::error_code error; errno == ECONNREFUSED && std::filesystem::is_socket(path_, error))
        ::unlink(path_.c_str());

    const sockaddr_un address = address_of(path_);
    // Nobody can connect before listen, so the mode is in time.
    if (::bind(fd(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0 ||
        ::chmod(path_.c_str(), 0660) != 0 || ::listen(fd(), SOMAXCONN) != 0)
        throw SystemError("cannot listen at " + path_.string());
}

UnixListener::~UnixListener() {
    ::unlink(path_.c_str());
}

Descriptor UnixListener::accept() const noexcept {
    return Descriptor(::accept4(fd(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
}

} // namespace jvs::os
