#include "jvsctl/commands/card/common.hpp"

#include "storage/card_file.hpp"

namespace jvsctl::check_command {
namespace {

bool is_sound(const std::string& card) {
    const ps1::CardDump dump = storage::read_card(card);
    const std::vector<std::string> faults = ps1::find_faults(dump.image, dump.stored_size);
    const std::string prefix = card + ": ";
    for (const std::string& fault : faults)
        say(prefix + fault);
    if (faults.empty())
        say(prefix + "no faults");
    return faults.empty();
}

int check(const std::vector<std::string>& cards) {
    bool all_sound = true;
    for (const std::string& card : cards)
        all_sound = is_sound(card) && all_sound;
    return all_sound ? cli::success : cli::failure;
}

void define(cli::Command command) {
    auto& cards = command.state<std::vector<std::string>>();
    command.option("CARD", cards, "Card files of any kind").required();
    command.action([&cards] { return check(cards); });
}

const Subcommand subcommand("card check", "Look for bad checksums, loops and orphans; exit 1 on a fault",
                            define);

} // namespace
} // namespace jvsctl::check_command
