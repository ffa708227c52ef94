#include "jvsd/input/admission.hpp"

#include <cstdlib>

#include <linux/input-event-codes.h>
#include <unistd.h>

namespace jvsd {

using mapping::Code;

bool is_desk_device(const mapping::DeviceInfo& device) {
    return device.has({Code::Type::key, KEY_A}) ||
           (device.has({Code::Type::relative, REL_X}) && device.has({Code::Type::key, BTN_LEFT}));
}

bool started_at_desk() {
    const auto variable = [](const char* name) {
        const char* value = std::getenv(name);
        return std::string_view(value ? value : "");
    };
    if (!variable("SSH_CONNECTION").empty())
        return false;
    // sudo drops XDG_SEAT, and keeps DISPLAY and TERM.
    return !variable("XDG_SEAT").empty() || !variable("DISPLAY").empty() ||
           !variable("WAYLAND_DISPLAY").empty() ||
           (variable("TERM") == "linux" && ::isatty(STDIN_FILENO) != 0);
}

Admission admit(const mapping::DeviceInfo& device, const ControllerSetup& setup, bool named, bool at_desk) {
    using Detect = ControllerSetup::Detect;
    const mapping::Choice choice = choose_profile(setup.profiles, device);
    if (!choice.profile)
        return {nullptr, "no controller file matches it", named};
    if (choice.profile->ignore)
        return {nullptr, "its controller file says to ignore it", named};
    if (named)
        return {choice.profile};
    if (setup.detect == Detect::none || (setup.detect == Detect::files && choice.profile->shipped))
        return {nullptr, "the detect setting leaves it out"};
    if (device.port.starts_with("jvsctl/"))
        return {nullptr, "'jvsctl watch' made it from a board"};
    if (setup.detect != Detect::all && at_desk && is_desk_device(device) && !choice.asked_for)
        return {nullptr, "jvsd was started at this desk; to play with it, add --detect all", true};
    return {choice.profile};
}

} // namespace jvsd
