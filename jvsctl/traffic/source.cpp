#include "jvsctl/traffic/source.hpp"

#include "linux/virtual_bus.hpp"
#include "program/places.hpp"

#include <nlohmann/json.hpp>

#include <fcntl.h>

namespace jvsctl {
namespace {

namespace fs = std::filesystem;

/// Opening a pty and closing it again changes nothing, unlike a real port's modem lines.
bool is_virtual(const os::Path& device) {
    if (!os::is_pty(device))
        return false;
    const os::Descriptor fd(::open(device.c_str(), O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    return fd && os::is_virtual_bus(fd.get());
}

std::optional<ControlClient> daemon_among(const std::vector<os::Path>& sockets, const os::Path& device) {
    for (const os::Path& socket : sockets) {
        try {
            ControlClient daemon(socket);
            if (daemon.call({{"request", "status"}}).at("port").value("device", "") == device.string())
                return daemon;
        } catch (const Error&) {
            continue; // it is gone, or not ours to ask
        }
    }
    return std::nullopt;
}

std::optional<ControlClient> daemon_of(os::Path path, const os::Path& device, const std::string& socket) {
    if (!socket.empty())
        return daemon_among({socket}, device);
    std::vector<os::Path> near;
    for (std::error_code error; fs::is_symlink(path, error);
         path = path.parent_path() / fs::read_symlink(path))
        near.push_back(places::socket_link_of(path));
    if (const os::Path named = places::named_socket(); !named.empty())
        near.emplace_back(named);
    auto daemon = daemon_among(near, device);
    return daemon ? std::move(daemon) : daemon_among(places::running_daemons(), device);
}

} // namespace

Source open_source(const std::string& port, const std::string& socket) {
    if (port.empty())
        return {nullptr, ControlClient(socket)};
    std::error_code error;
    const os::Path path = os::port_path(port);
    const os::Path device = fs::canonical(path, error);
    if (error && port.starts_with(os::virtual_port_prefix))
        throw Error("there is no virtual bus at " + path.string() + "; start 'jvsd --port " + port +
                    "' first");

    if (!error && is_virtual(device)) {
        if (auto daemon = daemon_of(path, device, socket))
            return {nullptr, std::move(daemon)};
        throw Error(
            port +
            " is a virtual bus, which is heard through its jvsd, and that was not found or is not yours "
            "to use; name its control socket with --socket");
    }
    try {
        return {os::open_port(port)};
    } catch (const os::PortError& refusal) {
        if (auto daemon = refusal.cause() == os::PortError::Cause::busy ? daemon_of(path, device, socket)
                                                                        : std::nullopt)
            return {nullptr, std::move(daemon)};
        throw;
    }
}

} // namespace jvsctl
