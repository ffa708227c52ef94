#include "jvsctl/commands/card/common.hpp"

#include "program/terminal.hpp"
#include "ps1/frames.hpp"
#include "storage/card_file.hpp"

namespace jvsctl::convert_command {
namespace {

struct ConvertArguments {
    std::string from;
    std::string to;
    Force force;
};

bool has_comments(const ps1::CardDump& dump) {
    for (std::size_t block = 1; block <= ps1::save_blocks; ++block)
        if (!ps1::comment(dump, block).empty())
            return true;
    return false;
}

int convert(const ConvertArguments& arguments) {
    const ps1::Container container = storage::container_for(arguments.to);
    const ps1::CardDump from = storage::read_card(arguments.from);
    const ps1::CardDump to = from.container == container ? from : ps1::CardDump{container, {}, from.image};
    storage::write_card_bytes(arguments.to, ps1::serialize(to), arguments.force.existing());
    say("wrote " + arguments.to + " as a " + std::string(to_words(container)) + " card");

    if (has_comments(from) && !has_comments(to))
        terminal::warn("only a .gme holds comments, so they were not carried over");
    for (const std::string& fault : ps1::find_faults(from.image, from.stored_size))
        terminal::warn(fault);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ConvertArguments>();
    arguments.force.define(command);
    command.option("FROM", arguments.from, "A card file of any kind").required();
    command.option("TO", arguments.to, "The new file: raw, unless it ends in .gme, .vgs or .mem").required();
    command.action([&arguments] { return convert(arguments); });
}

const Subcommand subcommand("card convert", "Copy a card into another kind of file", define);

} // namespace
} // namespace jvsctl::convert_command
