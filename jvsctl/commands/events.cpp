#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::events_command {
namespace {

struct EventsArguments {
    std::string socket;
    bool json = false;
};

/// "device 1: output out3 = 1". It knows no kind of event, so it can show any.
std::string to_words(Json event) {
    const auto take = [&](const char* key) {
        const Json value = event.at(key);
        event.erase(key);
        return value.is_string() ? value.get<std::string>() : value.dump();
    };
    std::string line = event.contains("device") ? "device " + take("device") + ": " : "";
    line += take("event");
    if (event.contains("name") && event.contains("value")) {
        line += " " + take("name");
        line += " = " + take("value");
    }
    for (const auto& field : event.items())
        line += " " + field.key() + "=" + field.value().dump();
    return text::printable(line);
}

int follow(const EventsArguments& arguments) {
    ControlClient daemon(arguments.socket);
    daemon.call({{"request", "events"}});
    while (const auto event = daemon.next()) {
        fmt::print("{}\n", arguments.json ? to_line(*event) : to_words(*event));
        std::fflush(stdout);
    }
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<EventsArguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.action([&arguments] { return follow(arguments); });
}

const Subcommand subcommand("events", "Print a running daemon's changes as they come", define);

} // namespace
} // namespace jvsctl::events_command
