// From the name that a user gives a port to a path.
#include "linux/port.hpp"

#include "text/text.hpp"

#include <fmt/core.h>
#include <libserialport.h>

#include <algorithm>

#include <sys/stat.h>

namespace jvs::os {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> usb_ttys() {
    std::vector<std::string> names;
    sp_port** ports = nullptr;
    if (sp_list_ports(&ports) != SP_OK)
        return names;
    for (sp_port** port = ports; *port; ++port)
        if (sp_get_port_transport(*port) == SP_TRANSPORT_USB)
            names.emplace_back(sp_get_port_name(*port));
    sp_free_port_list(ports);
    std::ranges::sort(names);
    return names;
}

/// Text that changes when any symlink on the way from `path` to its device is replaced.
std::string link_stamp(Path path) {
    constexpr int most_links = 40; // as in the kernel
    std::string stamp;
    struct stat info {};
    for (int i = 0; i < most_links && ::lstat(path.c_str(), &info) == 0 && S_ISLNK(info.st_mode); ++i) {
        std::error_code error;
        path = path.parent_path() / fs::read_symlink(path, error);
        stamp += fmt::format("{} {}.{} {};", info.st_ino, info.st_ctim.tv_sec, info.st_ctim.tv_nsec,
                             path.string());
    }
    return stamp;
}

} // namespace

Path port_path(const std::string& name) {
    if (name.starts_with(virtual_port_prefix))
        return name.substr(virtual_port_prefix.size());
    if (name != "auto")
        return name;
    const std::vector<std::string> ttys = usb_ttys();
    if (ttys.empty())
        throw PortError(PortError::Cause::missing,
                        "no USB serial adapter was found; plug one in, or name a port with --port");
    if (ttys.size() > 1)
        throw PortError(PortError::Cause::unusable, "there are several USB serial adapters (" +
                                                        text::join(ttys) + "); name one with --port");
    return ttys.front();
}

bool is_pty(const Path& path) {
    std::error_code error;
    return fs::canonical(path, error).parent_path() == "/dev/pts";
}

std::string stable_port_name(const std::string& name) {
    std::error_code error;
    if (name == "auto" || fs::is_symlink(name, error))
        return name;
    const Path device = fs::canonical(name, error);
    for (const auto& link : fs::directory_iterator("/dev/serial/by-id", error))
        if (!device.empty() && fs::canonical(link.path(), error) == device)
            return link.path();
    return name;
}

PortBookmark::PortBookmark(const std::string& name) : name_(stable_port_name(name)) {
    if (name != "auto" && is_pty(port_path(name)))
        pty_link_stamp_ = link_stamp(port_path(name));
}

bool PortBookmark::may_be_back() const {
    return !pty_link_stamp_ || *pty_link_stamp_ != link_stamp(port_path(name_));
}

} // namespace jvs::os
