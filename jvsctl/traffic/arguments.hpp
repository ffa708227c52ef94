// The arguments of the subcommands that explain traffic.
#pragma once

#include "capture/roster.hpp"
#include "jvsctl/arguments.hpp"

#include <set>

namespace jvsctl {

/// --board.
struct BoardArguments {
    std::vector<std::string> boards;

    void define(cli::Command command);
    [[nodiscard]] capture::Roster roster() const;
};

/// What sniff and decode show, and how.
struct ViewArguments {
    BoardArguments boards;
    std::vector<std::string> nodes;
    std::vector<std::string> commands;
    bool changes = false;
    bool story = false;
    bool hex = false;
    bool json = false;
    std::string write;

    void define(cli::Command command);
};

/// Both take lists with commas too, and throw UsageError.
[[nodiscard]] std::set<std::uint8_t> read_nodes(const std::vector<std::string>& words);
/// Names in any letter case, or codes in hex, become the names in the command tables.
[[nodiscard]] std::set<std::string, std::less<>> read_command_names(const std::vector<std::string>& words);

} // namespace jvsctl
