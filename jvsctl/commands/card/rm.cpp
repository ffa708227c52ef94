#include "jvsctl/commands/card/common.hpp"

#include "storage/card_file.hpp"

namespace jvsctl::rm_command {
namespace {

struct RemoveArguments {
    std::string card;
    std::vector<std::string> names;
};

int remove_saves(const RemoveArguments& arguments) {
    storage::CardFile card(arguments.card, storage::CardFile::Access::read_write);
    ps1::CardDump dump = card.dump();
    std::vector<std::string> removed;
    for (const std::string& name : arguments.names) {
        const ps1::Save save = find_save(dump, arguments.card, name);
        ps1::remove(dump.image, save);
        removed.push_back(save.name);
    }
    card.save(dump.image);
    for (const std::string& name : removed)
        say("removed " + name);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<RemoveArguments>();
    command.option("CARD", arguments.card, "The card to change").required();
    command.option("NAME", arguments.names, "Saves' names or first blocks, as 'card ls' shows them")
        .required();
    command.action([&arguments] { return remove_saves(arguments); });
}

const Subcommand subcommand("card rm", "Delete saves from a card, all or none", define);

} // namespace
} // namespace jvsctl::rm_command
