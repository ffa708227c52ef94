#include "jvsctl/commands/card/common.hpp"

#include "ps1/entry.hpp"
#include "storage/card_file.hpp"

namespace jvsctl::import_command {
namespace {

struct ImportArguments {
    std::string card;
    std::vector<std::string> saves;
    std::string name;
};

ps1::SingleSave read_save(const os::Path& file, const std::string& name) {
    const std::string contents = storage::read_card_bytes(file);
    // A bare save is named by its file, to which a browser or a user may have added an ending.
    const std::string ending = text::lower(file.extension().string());
    const bool has_ending = ending == ".srm" || ending == ".bin" || ending == ".sav" || ending == ".raw";
    const std::string own_name = has_ending ? file.stem() : file.filename();
    ps1::SingleSave save = ps1::parse_save(text::as_bytes(contents), file, name.empty() ? own_name : name);
    if (!name.empty())
        save.name = name;
    return save;
}

int import_saves(const ImportArguments& arguments) {
    if (!arguments.name.empty() && (arguments.saves.size() > 1 || arguments.name.size() > ps1::max_name_size))
        throw UsageError("--name names one save, with at most 20 characters");
    storage::CardFile card(arguments.card, storage::CardFile::Access::read_write);
    require_formatted(card.dump(), arguments.card);

    ps1::CardImage image = card.dump().image;
    std::vector<std::string> lines;
    for (const std::string& file : arguments.saves) {
        const ps1::SingleSave save = read_save(file, arguments.name);
        try {
            ps1::add(image, save);
        } catch (const Error& error) {
            throw Error(arguments.card + " was not changed: " + error.what());
        }
        lines.push_back("imported " + save.name + ", " +
                        text::plural(save.data.size() / ps1::block_size, "block"));
    }
    card.save(image);
    std::ranges::for_each(lines, say);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ImportArguments>();
    command.option("CARD", arguments.card, "The card to add to").required();
    command.option("SAVE", arguments.saves, "Single saves: .mcs, .psv, Action Replay or bare").required();
    command.option("--name", arguments.name, "The save's name on the card, in place of its own")
        .value_name("NAME");
    command.action([&arguments] { return import_saves(arguments); });
}

const Subcommand subcommand("card import", "Put single saves on a card, all or none", define);

} // namespace
} // namespace jvsctl::import_command
