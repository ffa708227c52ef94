#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsctl::devices_command {
namespace {

struct DevicesArguments {
    std::string socket;
    std::vector<std::string> devices;
    bool confirm_calendar = false;
    bool dry_run = false;
    bool json = false;
};

Json list(ControlClient& daemon) {
    const Json status = daemon.call({{"request", "status"}});
    Json devices = Json::array();
    for (const Json& device : status.value("devices", Json::array()))
        devices.push_back({{"device", device.at("device")}, {"spec", device.at("spec")}});
    return {{"devices", devices}};
}

Json replace(ControlClient& daemon, const DevicesArguments& arguments) {
    Json request{{"request", "devices.set"},
                 {"folder", std::filesystem::current_path().string()},
                 {"confirm_calendar", arguments.confirm_calendar},
                 {"dry_run", arguments.dry_run}};
    for (const std::string& device : arguments.devices) {
        const auto number = text::parse_integer(device);
        request["devices"].push_back(number ? Json(*number) : Json(device));
    }
    return daemon.call(request);
}

void print(const Json& answer) {
    std::vector<std::vector<std::string>> rows{{"DEVICE", "SPEC"}};
    for (const Json& device : answer.at("devices")) {
        rows.push_back({device.at("device").dump(), device.at("spec")});
        if (device.contains("kept"))
            rows.back().emplace_back(device.at("kept") ? "kept" : "new");
    }
    if (answer.contains("changed"))
        rows.front().emplace_back("CHANGE");
    terminal::print_table(rows);
}

int devices(const DevicesArguments& arguments) {
    ControlClient daemon(arguments.socket);
    const Json answer = arguments.devices.empty() ? list(daemon) : replace(daemon, arguments);
    if (arguments.json)
        print_json(answer);
    else
        print(answer);
    if (const Json warning = answer.value("calendar_warning", Json()); warning.is_string())
        terminal::warn(warning.get<std::string>());
    if (answer.value("host_must_restart", false))
        terminal::warn("the host must restart to see this chain, as it looks for devices only when it boots");
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<DevicesArguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.option(
        "DEVICE", arguments.devices,
        "The new chain, nearest the host first: what --device takes, or a running device's number");
    command.flag("--confirm-calendar", arguments.confirm_calendar,
                 "Allow adding a Master Calendar, which has a game rewrite its cartridge");
    command.flag("--dry-run", arguments.dry_run, "Check the chain and say what would change");
    command.footer("Example: jvsctl devices 1 white-io,card1=p1.mcr");
    command.action([&arguments] { return devices(arguments); });
}

const Subcommand subcommand("devices", "List or replace a running daemon's devices", define);

} // namespace
} // namespace jvsctl::devices_command
