// `layout` and `reload`, which both change a running daemon's mapping.
#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::layout_command {
namespace {

struct Arguments {
    std::string socket;
    bool json = false;
    std::string layout;
};

Arguments& define_arguments(cli::Command command) {
    auto& arguments = command.state<Arguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    return arguments;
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

const Subcommand layout("layout", "List the layouts, or change a running daemon's", define_layout);
const Subcommand reload("reload", "Have a running daemon read its layout and controller files again",
                        define_reload);

} // namespace
} // namespace jvsctl::layout_command
