#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl {
namespace {

struct StatusArguments {
    std::string socket;
    bool json = false;
};

void print_field(std::string_view label, const std::string& value) {
    if (!value.empty())
        fmt::print("{:<12}{}\n", label, text::printable(value));
}

/// The inputs or outputs that are not at rest.
std::string active(const Json& values) {
    std::vector<std::string> words;
    for (const auto& entry : values.items()) {
        const std::string& name = entry.key();
        const bool centred = name.starts_with("analog") || name.ends_with(".x") || name.ends_with(".y");
        if (entry.value().is_number() && entry.value() != (centred ? 0x8000 : 0))
            words.push_back(name + "=" + entry.value().dump());
    }
    return text::join(words, " ");
}

void print_bus(const Json& status) {
    const Json& port = status.at("port");
    print_field("port",
                port.value("name", "") + (port.value("connected", false) ? "" : " (gone; waiting for it)"));
    print_field("sense", port.value("has_sense", false) ? status.value("sense", "") : "no line");
    print_field("real-time", status.value("realtime", false) ? "yes" : "no");
    const auto count = [&](const char* name, std::string_view noun) {
        return text::plural(status.at("counters").at(name).get<std::uint64_t>(), noun);
    };
    print_field("traffic",
                text::join(std::vector{count("requests", "request"), count("replies", "answer"),
                                       count("resets", "reset"), count("checksum_errors", "checksum error"),
                                       count("stray_bytes", "stray byte")}));
}

void print_device(const Json& device) {
    const Json& address = device.at("address");
    const char* without = device.value("connected", true) ? "no address" : "off the bus";
    fmt::print(
        "\n{}, {}\n",
        terminal::styled(terminal::Style::bold, fmt::format("device {}: {}", device.value("device", 0),
                                                            text::printable(device.value("profile", "")))),
        address.is_null() ? without : "address " + address.dump());
    print_field("  ident", device.value("ident", ""));
    print_field("  host", device.value("host_ident", ""));
    print_field("  inputs", active(device.at("inputs")));
    const Json outputs = device.value("outputs", Json::object());
    print_field("  outputs", active(outputs));
    for (const Json& row : outputs.value("display", Json::array()))
        print_field("  display", std::string(text::trim(row.get<std::string>())));
    for (const Json& line : device.value("summary", Json::array()))
        print_field("  " + line.at(0).get<std::string>(), line.at(1));
}

int show(const StatusArguments& arguments) {
    const Json status = ControlClient(arguments.socket).call({{"request", "status"}});
    if (arguments.json) {
        print_json(status);
        return cli::success;
    }
    print_bus(status);
    for (const Json& line : status.value("summary", Json::array()))
        print_field(line.at(0).get<std::string>(), line.at(1));
    for (const Json& device : status.at("devices"))
        print_device(device);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<StatusArguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.action([&arguments] { return show(arguments); });
}

const Subcommand subcommand("status", "Show a running daemon's port, traffic and devices", define);

} // namespace
} // namespace jvsctl
