// The subcommands about controllers and their mapping: controllers, layout and reload.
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
    std::string layout;
};

Arguments& define_arguments(cli::Command command) {
    auto& arguments = command.state<Arguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    return arguments;
}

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

int change_mapping(const Arguments& arguments, const Json& request) {
    const Json answer = ControlClient(arguments.socket).call(request);
    if (arguments.json)
        print_json(answer);
    else
        fmt::print("The layout is {}.\n", text::printable(answer.value("layout", "")));
    return cli::success;
}

int list_layouts(const Arguments& arguments) {
    const Json answer = ControlClient(arguments.socket).call({{"request", "layouts"}});
    if (arguments.json) {
        print_json(answer);
        return cli::success;
    }
    std::vector<std::vector<std::string>> rows{{"", "LAYOUT", "DESCRIPTION"}};
    for (const Json& layout : answer.at("layouts"))
        rows.push_back({layout.at("name") == answer.at("layout") ? "*" : "", layout.value("name", ""),
                        layout.value("description", layout.value("error", ""))});
    terminal::print_table(rows);
    return cli::success;
}

int choose_layout(const Arguments& arguments) {
    // The daemon has another current folder.
    const bool is_file = text::lower(arguments.layout).ends_with(".toml");
    const std::string layout =
        is_file ? std::filesystem::absolute(arguments.layout).string() : arguments.layout;
    return change_mapping(arguments, {{"request", "layout.set"}, {"layout", layout}});
}

void define_controllers(cli::Command command) {
    auto& arguments = define_arguments(command);
    command.flag("--test", arguments.test, "Then show each event, and what it becomes");
    command.action([&arguments] { return show_controllers(arguments); });
}

void define_layout(cli::Command command) {
    auto& arguments = define_arguments(command);
    command.option("LAYOUT", arguments.layout, "A name or a .toml file to change to");
    command.action([&arguments] {
        return arguments.layout.empty() ? list_layouts(arguments) : choose_layout(arguments);
    });
}

void define_reload(cli::Command command) {
    auto& arguments = define_arguments(command);
    command.action([&arguments] { return change_mapping(arguments, {{"request", "reload"}}); });
}

const Subcommand controllers("controllers", "List a running daemon's controllers, or test them live",
                             define_controllers);
const Subcommand layout("layout", "List the layouts, or change a running daemon's", define_layout);
const Subcommand reload("reload", "Have a running daemon read its layout and controller files again",
                        define_reload);

} // namespace
} // namespace jvsctl::controllers_command
