#include "jvsd/devices/hosted_device.hpp"

#include "jvsd/calendar/calendar_host.hpp"
#include "jvsd/cards/white_io_host.hpp"
#include "jvsd/devices/board_host.hpp"
#include "text/text.hpp"

namespace jvsd {
namespace {

/// Each option is compared with all before it. The profile is one of the `parts`.
void check_option_count(const profile::Value& spec, std::size_t parts) {
    constexpr std::size_t max_options = 64;
    if (parts > 1 + max_options)
        spec.fail("a device has at most 64 options");
}

} // namespace

DeviceSpec DeviceSpec::parse(const profile::Value& value) {
    DeviceSpec spec{value, {.key = value.key, .where = value.where}};
    if (value.kind == profile::Value::Kind::table) {
        check_option_count(value, value.items.size());
        spec.profile = value.require("profile");
        for (const profile::Value& entry : value.entries())
            if (&entry != value.find("profile"))
                spec.options.put(entry);
        return spec;
    }

    const std::vector<std::string> parts = text::split(value.text(), ',');
    check_option_count(value, parts.size());
    spec.profile.scalar = text::trim(parts.front());
    for (const std::string& part : std::span(parts).subspan(1)) {
        const std::size_t equals = part.find('=');
        profile::Value option = value;
        option.key = text::trim(std::string_view(part).substr(0, equals));
        option.scalar = equals == std::string::npos ? "true" : part.substr(equals + 1);
        if (option.key.empty() || spec.options.find(profile::canonical_key(option.key)))
            option.fail(
                "give each option once, as key=value; a value with a comma needs a configuration file");
        spec.options.put(option);
    }
    return spec;
}

std::string DeviceSpec::text() const {
    std::string line = profile.text();
    for (const profile::Value& option : options.entries()) {
        std::vector<std::string> values;
        for (const profile::Value& item : option.list())
            values.push_back(item.scalar);
        line += "," + profile::canonical_key(option.key) + "=" + text::join(values, ":");
    }
    return line;
}

std::unique_ptr<HostedDevice> make_device(Daemon& daemon, const DeviceSpec& spec) {
    const std::string name = profile::canonical_key(spec.profile.text());
    if (name == white_io_name)
        return std::make_unique<WhiteIoHost>(daemon, spec);
    if (name == calendar_name)
        return std::make_unique<CalendarHost>(daemon, spec);
    return std::make_unique<BoardHost>(daemon, spec);
}

} // namespace jvsd
