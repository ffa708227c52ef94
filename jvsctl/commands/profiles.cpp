#include "jvsctl/arguments.hpp"

#include "boards/vendor.hpp"
#include "linux/files.hpp"
#include "profile/board.hpp"
#include "profile/built_in.hpp"
#include "profile/shipped.hpp"
#include "program/json.hpp"
#include "program/terminal.hpp"
#include "protocol/words.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::profiles_command {
namespace {

struct ProfilesArguments {
    std::vector<std::string> words;
    bool json = false;
};

struct Kind {
    std::string name;
    std::string folder;
    std::string heading;

    [[nodiscard]] bool is_boards() const { return name == "boards"; }
};

const std::vector<Kind> kinds{{"boards", "boards", "Board (--device)"},
                              {"layouts", "games", "Layout (--layout)"},
                              {"controllers", "controllers", "Controller"}};

Json built_in() {
    Json devices = Json::array();
    for (const profile::BuiltIn& device : profile::built_in_devices)
        devices.push_back({{"name", device.name}, {"description", device.description}});
    return devices;
}

profile::Value named(const std::string& name) {
    return profile::from_flag("profiles", "", name);
}

Json to_json(const profile::BoardProfile& board) {
    const Identity& identity = board.spec.identity;
    const Dialect* dialect = board_dialect(board.spec);
    return {{"name", board.name},
            {"file", board.file.string()},
            {"description", board.description},
            {"evidence", board.evidence},
            {"assumed", board.assumed},
            {"ident", identity.ident},
            {"feature_list", text::hex(identity.feature_list, "")},
            {"features", to_words(decode_features(identity.feature_list))},
            {"vendor_commands", dialect ? dialect->name : "none"},
            {"toml", profile::board_toml(board)}};
}

Json load(const Kind& kind, const std::string& name) {
    if (kind.is_boards())
        return to_json(profile::load_board(named(name)));
    const os::Path file = profile::find_profile(kind.folder, named(name));
    const profile::Value table = profile::load_toml(file);
    const profile::Value* description = table.find("description");
    return {{"name", file.stem().string()},
            {"file", file.string()},
            {"description", description ? description->text() : ""},
            {"toml", text::decode_file(os::read_file(file, profile::max_toml_size))}};
}

void print_list(const std::string& heading, const Json& entries) {
    std::vector<std::vector<std::string>> rows{{heading, ""}};
    for (const Json& entry : entries)
        rows.push_back({entry.at("name").get<std::string>(), entry.at("description").get<std::string>()});
    terminal::print_table(rows);
    fmt::print("\n");
}

void list(std::span<const Kind> wanted, bool json) {
    Json all = Json::object();
    for (const Kind& kind : wanted) {
        Json& entries = all[kind.name] = Json::array();
        for (const std::string& name : profile::shipped_names(kind.folder)) {
            entries.push_back(load(kind, name));
            entries.back().erase("toml");
        }
        if (!json)
            print_list(kind.heading, entries);
        if (kind.is_boards() && !json)
            print_list("Other device (--device)", built_in());
        if (kind.is_boards())
            all["devices"] = built_in();
    }
    if (json)
        print_json(all);
    else
        fmt::print("'jvsctl profiles NAME' shows one.\n");
}

/// Which kind a bare name is of. A path is taken for a board's.
const Kind& kind_of(const std::string& name) {
    std::vector<std::string> known = profile::built_in_names();
    for (const Kind& kind : kinds) {
        for (const std::string& shipped : profile::shipped_names(kind.folder)) {
            if (shipped == profile::canonical_key(name))
                return kind;
            known.push_back(shipped);
        }
        known.push_back(kind.name);
    }
    static_cast<void>(profile::find_profile("boards", named(name), known)); // for its suggestion
    return kinds.front();
}

Json find(std::span<const Kind> wanted, const std::string& name) {
    if (wanted.front().is_boards())
        for (const Json& device : built_in())
            if (device.at("name") == profile::canonical_key(name))
                return device;
    return load(wanted.size() == 1 ? wanted.front() : kind_of(name), name);
}

/// The result is a profile too: all that is not in the file is said in comments.
void show(const Json& entry) {
    std::vector<std::string> lines{"# " +
                                   entry.value("file", entry.at("name").get<std::string>() + " is built in")};
    if (entry.contains("features")) {
        for (const Json& feature : entry.at("features"))
            lines.push_back("#   " + feature.get<std::string>());
        lines.push_back("#   vendor commands: " + entry.at("vendor_commands").get<std::string>());
    }
    const std::string toml = entry.value("toml", "# " + entry.at("description").get<std::string>());
    std::ranges::move(text::split(text::trim(toml), '\n'), std::back_inserter(lines));
    for (const std::string& line : lines) {
        const std::string safe = text::printable(line);
        fmt::print("{}\n", line.starts_with('#') ? terminal::styled(terminal::Style::dim, safe) : safe);
    }
}

int profiles(const ProfilesArguments& arguments) {
    std::span<const std::string> words = arguments.words;
    std::span<const Kind> wanted = kinds;
    for (const Kind& kind : kinds)
        if (!arguments.words.empty() && profile::canonical_key(arguments.words.front()) == kind.name) {
            wanted = {&kind, 1};
            words = words.subspan(1);
        }
    if (words.size() > 1)
        named(words.front()).fail("give one name, after boards, layouts or controllers if need be");

    if (words.empty())
        list(wanted, arguments.json);
    else if (arguments.json)
        print_json(find(wanted, words.front()));
    else
        show(find(wanted, words.front()));
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ProfilesArguments>();
    command.option(
        "NAME", arguments.words,
        "A profile or a board's file to show; or boards, layouts or controllers, with or without a name");
    define_json(command, arguments.json);
    command.footer("What it shows can be saved and edited: jvsctl profiles namco-jyu > mine.toml");
    command.action([&arguments] { return profiles(arguments); });
}

const Subcommand subcommand("profiles", "List the shipped boards, layouts and controllers, or show one",
                            define);

} // namespace
} // namespace jvsctl::profiles_command
