#include "jvsctl/commands/573/machine.hpp"

#include "jvsctl/commands/573/json.hpp"
#include "jvsctl/commands/573/words.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

namespace jvsctl::boot_command {
namespace {

struct BootArguments {
    PortArguments bus;
    bool json = false;
};

void print_loader(const k573::Enumeration& found) {
    const k573::FoundBoard* calendar = found.find(k573::FoundBoard::Kind::calendar);
    fmt::print("BIOS    the JVS MCU (18E) is good\n");
    fmt::print("loader  found {}, and {}\n", text::plural(found.boards.size(), "board"),
               calendar ? fmt::format("node {} is a Master Calendar: a cabinet stops its normal boot here",
                                      calendar->target.address)
                        : "no Master Calendar");
}

void print_game(const k573::Enumeration& found) {
    fmt::print("game    found {}\n", text::plural(found.boards.size(), "board"));
    for (const k573::FoundBoard& board : found.boards) {
        fmt::print("node {:<2} {}\n", board.target.address,
                   terminal::styled(terminal::Style::bold, text::printable(board.ident)));
        fmt::print("        {}\n", game_reaction(board));
        if (board.features.players != 0)
            fmt::print("        pressed: {}\n",
                       board.pressed.empty() ? "nothing" : text::join(pressed_names(board)));
    }
}

int boot(const BootArguments& arguments) {
    Machine machine(arguments.bus);
    const k573::Enumeration loader = k573::run_loader(machine.driver());
    if (!arguments.json)
        print_loader(loader);
    const k573::Enumeration game = k573::start_game(machine.driver());
    if (arguments.json)
        print_as_json(loader, game);
    else
        print_game(game);

    machine.require_any(game);
    if (!game.sense_fell)
        terminal::warn(
            "sense never fell, and a real 573 needs it to; check that line, and name it with --sense");
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<BootArguments>();
    arguments.bus.define(command);
    define_json(command, arguments.json);
    command.action([&arguments] { return boot(arguments); });
}

const Subcommand subcommand("573 boot", "Find the boards as a 573 does, and say what a game makes of each",
                            define);

} // namespace
} // namespace jvsctl::boot_command
