#include "jvsctl/traffic/arguments.hpp"

#include "profile/board.hpp"
#include "profile/shipped.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>

#include <algorithm>

namespace jvsctl {
namespace {

std::vector<std::string> items_of(const std::vector<std::string>& words) {
    return words.empty() ? words : text::split(text::join(words, ","), ',');
}

std::uint8_t read_node(std::string_view word) {
    const std::string lowered = text::lower(text::trim(word));
    const auto number = lowered == "ff" || lowered == "all" ? broadcast_node : text::parse_integer(lowered);
    if (!number || *number < 0 || (*number > last_node && *number != broadcast_node))
        throw UsageError("'" + std::string(word) + "' is not a node; give 0 to 31, or FF for broadcasts");
    return static_cast<std::uint8_t>(*number);
}

const Dialect* read_dialect(const std::string& name) {
    std::vector<std::string> names;
    for (const Dialect& dialect : dialects()) {
        if (dialect.name == text::lower(name))
            return &dialect;
        if (std::ranges::find(names, dialect.name) == names.end())
            names.emplace_back(dialect.name);
    }
    const profile::Value value = profile::from_flag("--board", "board", name);
    std::ignore = profile::find_profile("boards", value, names); // so that a refusal offers the dialects too
    return dialect_of(profile::load_board(value).spec.identity.ident);
}

std::vector<const Command*> all_commands() {
    std::vector<const Command*> commands;
    const auto add = [&](CommandTable table) {
        for (const Command& command : table)
            commands.push_back(&command);
    };
    add(standard_commands());
    for (const Dialect& dialect : dialects())
        add(dialect.commands);
    return commands;
}

} // namespace

void BoardArguments::define(cli::Command command) {
    command
        .option("--board", boards,
                "What a board is when its ident was not seen: a profile, white-io, master-calendar, namco, "
                "namco-fca, namco-printer, cyberlead, sega, nesica or type-x")
        .value_name("[NODE=]NAME");
}

capture::Roster BoardArguments::roster() const {
    capture::Roster roster;
    for (const std::string& word : boards) {
        const std::size_t equals = word.find('=');
        const Dialect* dialect = read_dialect(word.substr(equals == std::string::npos ? 0 : equals + 1));
        if (equals != std::string::npos)
            roster.declare(read_node(word.substr(0, equals)), dialect);
        else if (dialect && dialect->commands.data() == roster.vendor_commands(master_node).data())
            roster.declare(master_node, dialect);
        else
            roster.assume(dialect);
    }
    return roster;
}

void ViewArguments::define(cli::Command command) {
    boards.define(command);
    command.option("--node", nodes, "Show only this node's requests and replies; FF for broadcasts")
        .value_name("N");
    command.option("--command", commands, "Show only exchanges with this command: a name, or a code in hex")
        .value_name("NAME");
    command.flag("--changes,--changes-only", changes, "Hide polls that are the same as the last time");
    command.flag("--story", story,
                 "A line for each exchange that says something new, with transfers summed up");
    command.flag("-x,--hex", hex, "Show each frame's payload too");
    define_json(command, json);
    command.option("-w,--write", write, "Write all traffic to a pcap file, or with - to standard output")
        .value_name("FILE");
}

std::set<std::uint8_t> read_nodes(const std::vector<std::string>& words) {
    std::set<std::uint8_t> nodes;
    for (const std::string& word : items_of(words))
        nodes.insert(read_node(word));
    return nodes;
}

std::set<std::string, std::less<>> read_command_names(const std::vector<std::string>& words) {
    std::set<std::string, std::less<>> chosen;
    for (const std::string& item : items_of(words)) {
        const std::string word = text::lower(text::trim(item));
        const auto code = text::parse_integer(word.starts_with("0x") ? word : "0x" + word);
        std::vector<std::string> names;
        bool found = word == "unknown";
        if (found)
            chosen.insert(word);
        for (const Command* command : all_commands()) {
            names.emplace_back(command->name);
            if (text::lower(command->name) == word || code == command->code ||
                (command->code_size() == 2 && code == command->code >> 8U)) {
                chosen.emplace(command->name);
                found = true;
            }
        }
        if (!found)
            throw UsageError("no command table has '" + item + "'" + text::suggest(item, names) +
                             " (give a name such as SWINP, a code such as 20, or unknown)");
    }
    return chosen;
}

} // namespace jvsctl
