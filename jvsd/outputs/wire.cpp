#include "jvsd/outputs/wire.hpp"

#include "mapping/control.hpp"
#include "text/text.hpp"

#include <jvs/link/frame.hpp>

namespace jvsd {
namespace {

using profile::Value;

/// A part of the setting's text, so that an error about it points to the setting.
Value part_of(const Value& setting, std::string_view text) {
    Value part = setting;
    part.scalar = text::trim(text);
    return part;
}

/// Takes all up to a separator off the front of `text`; nothing if there is no separator.
std::optional<std::string_view> take_prefix(std::string_view& text, char separator) {
    const std::size_t end = text.find(separator);
    if (end == std::string_view::npos)
        return std::nullopt;
    return std::exchange(text, text.substr(end + 1)).substr(0, end);
}

void read_option(std::string_view option, WireSpec& spec) {
    if (spec.gpio) {
        const bool is_invert = part_of(spec.setting, option).choice({"invert", "open-drain"}) == 0;
        (is_invert ? spec.invert : spec.open_drain) = true;
        return;
    }
    if (profile::canonical_key(take_prefix(option, '=').value_or("")) != "strength")
        spec.setting.fail("rumble has one option, as in rumble:1,strength=0.5");
    spec.strength = part_of(spec.setting, option).number(0, 1);
}

} // namespace

WireSpec WireSpec::parse(const Value& setting) {
    WireSpec spec{setting};
    std::string_view rest = setting.text();
    std::optional<std::string_view> output = take_prefix(rest, '=');
    spec.target = text::trim(rest);
    const std::optional<std::string_view> kind = take_prefix(rest, ':');
    if (!output || !kind)
        setting.fail("'" + setting.text() + "' is not allowed; write out1=gpio:GPIO17 or out1=rumble:1");
    if (const auto device = take_prefix(*output, ':'))
        spec.position = static_cast<std::size_t>(part_of(setting, *device).integer(1, last_node) - 1);
    spec.output = text::lower(text::trim(*output));

    const std::vector<std::string> parts = text::split(rest, ',');
    if (part_of(setting, *kind).choice({"rumble", "gpio"}) == 0) {
        spec.player =
            static_cast<std::size_t>(part_of(setting, parts[0]).integer(1, mapping::max_players) - 1);
    } else {
        try {
            spec.gpio = os::GpioName::parse(text::trim(parts[0]));
        } catch (const UsageError& error) {
            setting.fail(error.what());
        }
    }
    for (const std::string& option : std::span(parts).subspan(1))
        read_option(option, spec);
    return spec;
}

} // namespace jvsd
