#include "jvsctl/commands/573/card_session.hpp"

#include "program/terminal.hpp"
#include "storage/card_file.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

#include <unistd.h>

namespace jvsctl::read_card_command {
namespace {

struct ReadArguments {
    CardArguments card;
    bool force = false;
};

/// On a real bus the transfer takes half a minute, so the likely refusals come before it.
void check_destination(const os::Path& file, bool force) {
    if (file.empty())
        throw UsageError("FILE is empty; name the file to write the card to");
    std::error_code error;
    if (std::filesystem::is_directory(file, error))
        throw Error(file.string() + " is a folder; name a file in it");
    if (!force && std::filesystem::exists(file, error))
        throw Error(file.string() + " exists; choose another name, or replace it with --force");
    if (::access(std::filesystem::absolute(file).parent_path().c_str(), W_OK) != 0)
        throw os::SystemError("cannot write " + file.string());
}

int read_card(const ReadArguments& arguments) {
    const os::Path file = arguments.card.file;
    ps1::CardDump dump{.container = storage::container_for(file)};
    check_destination(file, arguments.force);

    CardSession session(arguments.card);
    if (!session.reader().dummy_write())
        terminal::warn("the card refused the dummy write, so a game could not save to it");
    session.reader().read(dump.image);
    session.reader().verify(dump.image);

    storage::write_card_bytes(file, ps1::serialize(dump),
                              arguments.force ? os::Existing::replace : os::Existing::refuse);
    fmt::print("read slot {} into {} ({})\n", arguments.card.slot, text::printable(file.string()),
               card_summary(dump.image));
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ReadArguments>();
    arguments.card.define(command, "Where to put it: raw, unless the name ends in .gme, .vgs or .mem");
    command.flag("--force", arguments.force, "Replace FILE if it exists");
    command.action([&arguments] { return read_card(arguments); });
}

const Subcommand subcommand("573 read-card", "Copy the card in a White I/O's slot to a file", define);

} // namespace
} // namespace jvsctl::read_card_command
