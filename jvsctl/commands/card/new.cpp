#include "jvsctl/commands/card/common.hpp"

#include "storage/card_file.hpp"

namespace jvsctl::new_command {
namespace {

struct NewArguments {
    std::string card;
    Force force;
};

int make_card(const NewArguments& arguments) {
    storage::create_card(arguments.card, arguments.force.existing());
    say("made " + arguments.card + ": formatted, 15 blocks free");
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<NewArguments>();
    arguments.force.define(command);
    command.option("CARD", arguments.card, "The new file: raw, unless it ends in .gme, .vgs or .mem")
        .required();
    command.action([&arguments] { return make_card(arguments); });
}

const Subcommand subcommand("card new", "Make an empty, formatted card", define);

} // namespace
} // namespace jvsctl::new_command
