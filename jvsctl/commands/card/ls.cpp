#include "jvsctl/commands/card/common.hpp"

#include "program/card_listing.hpp"
#include "program/terminal.hpp"
#include "storage/card_file.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsctl::ls_command {
namespace {

struct ListArguments {
    std::string card;
    bool json = false;
};

void print(const Json& listing) {
    std::vector<std::vector<std::string>> rows{{"AT", "NAME", "BLOCKS", "TITLE"}};
    for (const Json& save : listing.at("saves"))
        rows.push_back(
            {save.at("first_block").dump(), save.at("name"), save.at("blocks").dump(), save.at("title")});
    if (rows.size() > 1)
        terminal::print_table(rows);
    const std::size_t free = listing.at("free_blocks");
    say(text::plural(rows.size() - 1, "save") + ", " + text::plural(15 - free, "block") + " used, " +
        std::to_string(free) + " free");
}

int list(const ListArguments& arguments) {
    const ps1::CardDump dump = storage::read_card(arguments.card);
    require_formatted(dump, arguments.card);
    const Json listing = list_card(dump, Icons::without);
    if (arguments.json)
        print_json(listing);
    else
        print(listing);
    for (const std::string& fault : ps1::find_faults(dump.image, dump.stored_size))
        terminal::warn(fault);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ListArguments>();
    define_json(command, arguments.json);
    command.option("CARD", arguments.card, "A card file of any kind").required();
    command.action([&arguments] { return list(arguments); });
}

const Subcommand subcommand("card ls", "List the saves on a card", define);

} // namespace
} // namespace jvsctl::ls_command
