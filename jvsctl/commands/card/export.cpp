#include "jvsctl/commands/card/common.hpp"

#include "program/terminal.hpp"
#include "storage/card_file.hpp"

#include <algorithm>

namespace jvsctl::export_command {
namespace {

namespace fs = std::filesystem;

struct ExportArguments {
    std::string card;
    std::string name;
    std::string target;
    bool all = false;
    Force force;
};

/// A save's name comes from the card, and must not steer where its file goes.
std::string file_name_for(std::string name) {
    const auto is_unsafe = [](unsigned char letter) {
        return letter > 'z' || (std::isalnum(letter) == 0 && letter != '-');
    };
    std::ranges::replace_if(name, is_unsafe, '_');
    return (name.empty() || name.front() == '-' ? "_" : "") + name + ".mcs";
}

struct Export {
    ps1::Save save;
    os::Path file;
};

std::vector<Export> plan_all(const ps1::CardDump& dump, const os::Path& folder) {
    std::vector<Export> plan;
    for (const ps1::Save& save : ps1::list_saves(dump.image, dump.stored_size)) {
        os::Path file = folder / file_name_for(save.name);
        while (std::ranges::find(plan, file, &Export::file) != plan.end())
            file.replace_filename(file.stem().string() + "-" + std::to_string(save.blocks.front()) + ".mcs");
        plan.push_back({save, file});
    }
    return plan;
}

std::vector<Export> make_plan(const ExportArguments& arguments, const ps1::CardDump& dump) {
    if (arguments.all && !arguments.target.empty())
        throw UsageError("--all takes the card and at most a folder");
    if (arguments.all || arguments.name.empty())
        return plan_all(dump, arguments.name);
    const ps1::Save save = find_save(dump, arguments.card, arguments.name);
    const os::Path target = arguments.target;
    const bool is_folder = !target.has_filename() || fs::is_directory(target);
    return {{save, is_folder ? target / file_name_for(save.name) : target}};
}

int export_saves(const ExportArguments& arguments) {
    const ps1::CardDump dump = storage::read_card(arguments.card);
    require_formatted(dump, arguments.card);
    for (const Export& each : make_plan(arguments, dump)) {
        std::error_code error;
        if (fs::equivalent(each.file, arguments.card, error))
            throw UsageError(each.file.string() + " is the card itself; name another file");
        if (each.file.has_parent_path())
            os::make_folder(each.file.parent_path());
        storage::write_card_bytes(each.file, ps1::to_mcs(ps1::extract(dump.image, each.save)),
                                  arguments.force.existing());
        say("wrote " + each.file.string());
        if (!each.save.damage.empty())
            terminal::warn(each.save.name + " is damaged: " + each.save.damage);
    }
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ExportArguments>();
    arguments.force.define(command);
    command.flag("--all", arguments.all, "Export every save; what follows CARD is then the folder");
    command.option("CARD", arguments.card, "A card file of any kind").required();
    command.option("NAME", arguments.name,
                   "A save's name or first block, as 'card ls' shows them (default: all)");
    command.option("TARGET", arguments.target, "A file or a folder (default: NAME.mcs here)");
    command.action([&arguments] { return export_saves(arguments); });
}

const Subcommand subcommand("card export", "Copy saves from a card to .mcs files", define);

} // namespace
} // namespace jvsctl::export_command
