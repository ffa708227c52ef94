// From the name that a user gives a port to a path.
#include "linux/port.hpp"

#include "text/text.hpp"

#include <algorithm>

#include <libserialport.h>

namespace jvs::os {
namespace {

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

std::string stable_port_name(const std::string& name) {
    namespace fs = std::filesystem;
    std::error_code error;
    if (name == "auto" || fs::is_symlink(name, error))
        return name;
    const Path device = fs::canonical(name, error);
    for (const auto& link : fs::directory_iterator("/dev/serial/by-id", error))
        if (!device.empty() && fs::canonical(link.path(), error) == device)
            return link.path();
    return name;
}

} // namespace jvs::os
