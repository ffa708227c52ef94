#include "jvsctl/commands/card/common.hpp"

#include "linux/shift_jis.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

namespace jvsctl {
namespace {

const Subcommand group("card", "Make, read and change memory card files, and swap a running daemon's cards");

} // namespace

void Force::define(cli::Command command) {
    command.flag("--force", given, "Replace a file that exists");
}

void require_formatted(const ps1::CardDump& dump, const std::string& file) {
    if (!ps1::is_formatted(dump.image))
        throw Error(file +
                    " has the size of a card, but is not formatted; 'jvsctl card new' makes one that is");
}

ps1::Save find_save(const ps1::CardDump& dump, const std::string& file, const std::string& name) {
    require_formatted(dump, file);
    const std::vector<ps1::Save> saves = ps1::list_saves(dump.image, dump.stored_size);
    std::vector<std::string> names;
    for (const ps1::Save& save : saves)
        if (names.emplace_back(os::from_shift_jis(save.name)) == name)
            return save;
    for (const ps1::Save& save : saves)
        if (std::to_string(save.blocks.front()) == name)
            return save;
    throw Error(file + " has no save named '" + name + "'" + text::suggest(name, names));
}

void say(const std::string& line) {
    fmt::print("{}\n", text::printable(line));
}

} // namespace jvsctl
