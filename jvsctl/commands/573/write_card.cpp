#include "jvsctl/commands/573/card_session.hpp"

#include "k573/host/failure.hpp"
#include "program/places.hpp"
#include "storage/card_file.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

#include <ctime>

namespace jvsctl::write_card_command {
namespace {

struct WriteArguments {
    CardArguments card;
    bool yes = false;
    bool no_backup = false;
};

void confirm(const WriteArguments& arguments, const ps1::CardImage& present, const ps1::CardImage& image) {
    fmt::print(stderr, "Slot {} now: {}\n{}: {}\nReplace everything on the card in slot {}{}? [y/N] ",
               arguments.card.slot, card_summary(present), text::printable(arguments.card.file),
               card_summary(image), arguments.card.slot, arguments.no_backup ? ", WITHOUT a backup" : "");
    std::array<char, 16> line{};
    if (!std::fgets(line.data(), line.size(), stdin))
        std::fputc('\n', stderr);
    const std::string answer = text::lower(text::trim(line.data()));
    if (answer != "y" && answer != "yes")
        throw Error("the card was left as it was; answer y, or give --yes, to replace it");
}

os::Path unused_backup_name(const os::Path& folder, int slot) {
    std::array<char, 32> stamp{};
    const std::time_t now = std::time(nullptr);
    std::tm local{};
    std::strftime(stamp.data(), stamp.size(), "%Y%m%d-%H%M%S", ::localtime_r(&now, &local));
    for (int number = 1;; ++number) {
        os::Path name = folder / fmt::format("slot{}-{}-{}.mcr", slot, stamp.data(), number);
        if (std::error_code error; !std::filesystem::exists(name, error))
            return name;
    }
}

os::Path back_up(const ps1::CardImage& present, int slot) {
    try {
        const os::Path folder = places::default_state_folder() / "replaced-cards";
        os::make_folder(folder);
        os::Path file = unused_backup_name(folder, slot);
        storage::write_card_bytes(file, present, os::Existing::refuse);
        return file;
    } catch (const Error& error) {
        throw k573::Failure(
            "backup", std::string(error.what()) +
                          "; the card was left as it was. Copy it with read-card, then give --no-backup");
    }
}

int write_card(const WriteArguments& arguments) {
    const int slot = arguments.card.slot;
    const ps1::CardDump dump = storage::read_card(arguments.card.file);
    CardSession session(arguments.card);
    k573::CardReader& reader = session.reader();

    ps1::CardImage present{};
    if (!arguments.yes) {
        reader.read_directory(present);
        confirm(arguments, present, dump.image);
    }
    if (!reader.dummy_write())
        throw k573::Failure(
            "dummy write",
            fmt::format("the card in slot {} refused it; it may be read-only, worn or loose", slot));

    std::string way_back;
    if (!arguments.no_backup) {
        const std::string agreed = card_summary(present);
        reader.read(present);
        if (!arguments.yes && card_summary(present) != agreed)
            throw k573::Failure("read", "this is not the card that you were asked about; start again");
        if (present != dump.image) {
            const std::string backup = back_up(present, slot).string();
            fmt::print(stderr, "backup    {}\n", text::printable(backup));
            way_back = "; what it held before is in " + backup;
        }
    }

    try {
        const std::size_t frames = reader.write(dump.image, arguments.no_backup ? nullptr : &present);
        reader.verify(dump.image);
        fmt::print("wrote {} to slot {} ({}); {} written, all read back\n",
                   text::printable(arguments.card.file), slot, card_summary(dump.image),
                   text::plural(frames, "frame"));
    } catch (const Error& error) {
        throw Error(error.what() + (". The card may be partly written" + way_back));
    }
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<WriteArguments>();
    arguments.card.define(command, "A card in any format that 'jvsctl card' reads");
    command.flag("--yes", arguments.yes, "Do not ask first");
    command.flag("--no-backup", arguments.no_backup,
                 "Do not read the card first, as when it can no longer be read");
    command.footer("What the card held is kept in the state folder, under replaced-cards.");
    command.action([&arguments] { return write_card(arguments); });
}

const Subcommand subcommand("573 write-card", "Replace the card in a White I/O's slot with a file", define);

} // namespace
} // namespace jvsctl::write_card_command
