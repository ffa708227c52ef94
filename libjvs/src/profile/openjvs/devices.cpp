// devices/ to controller files.
#include "profile/openjvs/parts.hpp"

#include "linux/input_codes.hpp"
#include "profile/value.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile::openjvs {
namespace {

using mapping::Code;
using ControlKind = VirtualControl::Kind;

constexpr std::string_view disabled_ending = ".disabled";
constexpr std::string_view wii_remote = "nintendo-wii-remote";
constexpr std::string_view wii_with_nunchuk = "nintendo-wii-remote-plus-nunchuk";

struct Line {
    std::string code; ///< As it was written, in capitals.
    std::string target;
};

struct Device {
    std::size_t depth = 0;
    std::optional<int> player;
    std::map<Code, Line> lines;
};

/// REVERSE and SENSITIVITY, as options of ours.
std::vector<std::string> read_modifiers(Statement& statement, ControlKind kind) {
    static const std::vector<std::string> keywords{"REVERSE", "SENSITIVITY"};
    bool reverse = false;
    double gain = 1;
    while (!statement.at_end()) {
        const auto index = statement.choice("an option of an axis", keywords);
        if (index == 0U)
            reverse = true;
        else if (index)
            gain = statement.number(0.001, 1000).value_or(gain);
    }

    std::vector<std::string> options;
    if (reverse)
        options.emplace_back("invert = true");
    if (gain == 1 || kind == ControlKind::rotary) // on an encoder it never had any effect
        return options;
    options.push_back(fmt::format("sensitivity = {}", gain));
    if (reverse || kind == ControlKind::stick)
        statement.warn(
            "SENSITIVITY now works from where the axis rests, and not from its count of 0; check the feel");
    return options;
}

std::optional<std::string> read_hat(Statement& statement, const VirtualControl& low,
                                    const std::string& code) {
    const auto high = VirtualControl::take(statement);
    if (high && high->kind != ControlKind::button)
        statement.warn("a hat needs two buttons");
    if (!high || high->kind != ControlKind::button)
        return std::nullopt;
    const std::string both = low.name + "/" + high->name;
    return code.starts_with("ABS_HAT") ? target_toml(both) : target_toml(both, {"threshold = 1"});
}

std::optional<std::string> read_target(Statement& statement, Code::Type type, const std::string& code) {
    const auto control = VirtualControl::take(statement);
    if (!control)
        return std::nullopt;
    if (type == Code::Type::absolute && control->kind == ControlKind::button)
        return read_hat(statement, *control, code);
    if ((type == Code::Type::absolute && control->is_axis()) ||
        (type == Code::Type::relative && control->kind == ControlKind::rotary))
        return target_toml(control->name, read_modifiers(statement, control->kind));
    if ((type == Code::Type::key || type == Code::Type::misc) && control->kind == ControlKind::button)
        return target_toml(control->name);
    statement.warn(code + " cannot drive a control of this kind");
    return std::nullopt;
}

void read_line(Statement& statement, Device& device) {
    static const std::vector<std::string> known = [] {
        std::vector<std::string> names = os::code_names();
        names.insert(names.end(), {"INCLUDE", "PLAYER"});
        return names;
    }();
    const std::string name = statement.peek();
    const auto code = os::parse_code(name);
    const std::string written = statement.word("a key").value_or("");
    if (!code || code->type > Code::Type::misc)
        statement.warn("'" + written + "' is not a key or an axis" +
                       (code ? "" : text::suggest(name, known)));
    else if (const auto target = read_target(statement, code->type, name))
        device.lines[*code] = {name.starts_with("CODE") ? os::code_name(*code) : name, *target};
}

Device read_device(Folder<Device>& folder, const std::string& path) {
    Device device;
    for (Statement& statement : folder.source.statements(path)) {
        if (statement.accept("INCLUDE")) {
            if (const auto name = folder.include(statement)) {
                device = folder.get(*name);
                ++device.depth;
            }
        } else if (statement.accept("PLAYER")) {
            if (const auto player = statement.integer(1, 4))
                device.player = player;
        } else {
            read_line(statement, device);
        }
    }
    return device;
}

/// The names of the event nodes that a file is for.
std::vector<std::string> node_names(const std::string& file) {
    if (file == wii_remote)
        return {file, file + "-ir"};
    if (file == wii_with_nunchuk)
        return {"nintendo-wii-remote-nunchuk"};
    if (file == "ultimarc-aimtrak")
        return {file, "ultimarc-ultimarc"};
    return {file};
}

/// Empty if the file is not to be used for any device.
std::string match_toml(const Source& source, const std::string& file, bool detect) {
    static const std::map<std::string, std::string> generic{
        {"generic-joystick", R"({ has = "BTN_START" })"},
        {"generic-mouse", R"({ has = "EV_REL", lacks = "BTN_START" })"},
        {"generic-keyboard", R"({ has = ["EV_KEY", "EV_REP"], lacks = ["EV_ABS", "EV_REL", "BTN_START"] })"}};
    if (generic.contains(file))
        return detect ? generic.at(file) : "";
    std::vector<std::string> names;
    for (const std::string& name : node_names(file))
        if (!source.find("devices/" + name + std::string(disabled_ending)))
            names.push_back(toml_string(name));
    return names.empty() ? "" : "{ name = " + list_toml(names) + " }";
}

/// A Wii Remote's file borrows three codes for what its camera sees.
std::string wii_toml(const Device& device) {
    std::string toml;
    std::vector<std::string> offscreen{target_toml("offscreen")};
    for (const auto& entry : device.lines) {
        const Line& line = entry.second;
        if (line.code == "KEY_O")
            offscreen.push_back(line.target);
        else if (line.code == "ABS_X" || line.code == "ABS_Y")
            toml += fmt::format("IR_{} = {}\n", line.code.back(), line.target);
        else
            toml += fmt::format("{} = {}\n", line.code, line.target);
    }
    return toml + "OFFSCREEN = " + list_toml(offscreen) + "\n";
}

std::string device_toml(const Source& source, const std::string& name, const Device& device,
                        const DeviceSettings& settings) {
    const std::string file = text::lower(name);
    std::string toml = "description = " + toml_string("Imported from devices/" + name) + "\n";
    if (const std::string match = match_toml(source, file, settings.detect);
        !match.empty() && !device.lines.empty())
        toml += "match = " + match + "\n";
    if (device.player)
        toml += fmt::format("player = {}\ncompanion = true\n", *device.player);
    if (file == wii_remote && settings.ir_scale != 1)
        toml += fmt::format("ir-scale = {}\n", settings.ir_scale);
    toml += "\n[map]\n";
    if (file == wii_remote || file == wii_with_nunchuk)
        return toml + wii_toml(device);
    for (const auto& entry : device.lines)
        toml += fmt::format("{} = {}\n", entry.second.code, entry.second.target);
    return toml;
}

/// ModernJVS changes the remote's own map when a Nunchuk is plugged in; here each part has one map.
void check_nunchuk(Folder<Device>& folder) {
    const std::vector<std::string>& names = folder.source.names("devices");
    const auto plain = std::ranges::find(names, wii_remote, text::lower);
    const auto both = std::ranges::find(names, wii_with_nunchuk, text::lower);
    if (both == names.end())
        return;
    const std::map<Code, Line> own = plain != names.end() ? folder.get(*plain).lines : std::map<Code, Line>{};
    for (const auto& [code, line] : folder.get(*both).lines) {
        const bool on_nunchuk =
            line.code == "BTN_Z" || line.code == "BTN_C" || line.code.starts_with("ABS_HAT0");
        if (!on_nunchuk && (!own.contains(code) || own.at(code).target != line.target))
            folder.source.warn(
                "devices/" + *both,
                fmt::format("{} is on the remote, which keeps the map of {} when a Nunchuk is plugged in",
                            line.code, wii_remote));
    }
}

} // namespace

void convert_devices(const Source& source, const DeviceSettings& settings, Files& ours) {
    Folder<Device> folder(source, "devices", read_device);
    for (const std::string& name : source.names("devices")) {
        std::string& toml = ours["controllers/" + name + ".toml"];
        if (!text::lower(name).ends_with(disabled_ending)) {
            toml = device_toml(source, name, folder.get(name), settings);
            continue;
        }
        const std::string device = name.substr(0, name.size() - disabled_ending.size());
        toml = fmt::format("description = \"A disabled device\"\nmatch = {{ name = {} }}\nignore = true\n",
                           toml_string(device));
        if (text::lower(device).starts_with("ultimarc-ultimarc-"))
            source.warn(
                "devices/" + name,
                "an AimTrak's three parts have one name; match the part by its port or by what it has");
    }
    check_nunchuk(folder);
}

} // namespace jvs::profile::openjvs
