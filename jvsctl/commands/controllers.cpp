#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::controllers_command {
namespace {

struct Arguments {
    std::string socket;
    bool json = false;
    bool test = false;
};

void print_controllers(const Json& status) {
    if (status.at("controllers").empty()) {
        fmt::print(
            "No controllers. Plug one in; if it is, 'jvsd --log-level debug' says why it was left alone.\n");
        return;
    }
    std::vector<std::vector<std::string>> rows{{"PLAYER", "NAME", "FILE", "ID", "PATH"}};
    for (const Json& controller : status.at("controllers"))
        rows.push_back({controller.at("player").dump(), controller.value("name", ""),
                        controller.value("profile", ""), controller.value("id", ""),
                        controller.value("path", "")});
    std::sort(rows.begin() + 1, rows.end());
    terminal::print_table(rows);
}

/// "player 1  Pad: BTN_SOUTH=1 -> button1=1 -> p1.button1=1"
std::string report_to_words(const Json& report) {
    std::vector<std::string> steps;
    for (const char* step : {"events", "controls", "inputs"}) {
        std::vector<std::string> words;
        for (const Json& pair : report.at(step))
            words.push_back(fmt::format("{}={:g}", pair.at(0).get<std::string>(), pair.at(1).get<double>()));
        steps.push_back(words.empty() ? "nothing" : text::join(words, " "));
        if (words.empty())
            break;
    }
    return text::printable(fmt::format("player {}  {}: {}", report.value("player", 0),
                                       report.value("name", ""), text::join(steps, " -> ")));
}

int show_controllers(const Arguments& arguments) {
    ControlClient daemon(arguments.socket);
    const Json status = daemon.call({{"request", "status"}});
    if (!arguments.json)
        print_controllers(status);
    else if (!arguments.test)
        print_json(status.at("controllers"));
    if (!arguments.test)
        return cli::success;

    daemon.call({{"request", "controllers.test"}});
    std::fflush(stdout);
    fmt::print(stderr, "Testing with the layout {}. Press things; Ctrl-C ends.\n",
               text::printable(status.value("layout", "")));
    while (const auto report = daemon.next()) {
        fmt::print("{}\n", arguments.json ? to_line(*report) : report_to_words(*report));
        std::fflush(stdout);
    }
    return cli::success;
}

void define_controllers(cli::Command command) {
    auto& arguments = command.state<Arguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.flag("--test", arguments.test, "Then show each event, and what it becomes");
    command.action([&arguments] { return show_controllers(arguments); });
}

const Subcommand controllers("controllers", "List a running daemon's controllers, or test them live",
                             define_controllers);

} // namespace
} // namespace jvsctl::controllers_command
