// A command line as plain data, from which its help, its man page and its completion are all made.
#pragma once

#include <span>
#include <string>
#include <vector>

namespace jvs::cli {

/// A flag, or a positional argument.
struct Parameter {
    std::vector<std::string> flags; ///< "-w", "--write"; none for a positional argument.
    std::string value;              ///< PORT, FILE; empty for a switch.
    std::string help;
    bool required = false;
    bool takes_rest = false;

    /// "-w, --write FILE" or "BYTE...".
    [[nodiscard]] std::string label() const;
};

struct Outline {
    std::string name;      ///< "ls"
    std::string full_name; ///< "jvsctl card ls"
    std::string help;
    std::string footer;
    std::vector<Parameter> arguments;
    std::vector<Parameter> flags;
    std::vector<Outline> commands;

    /// What follows the name in a usage line: "--port PORT [OPTIONS] NODE BYTE...".
    [[nodiscard]] std::string usage() const;
};

/// What --help prints.
[[nodiscard]] std::string help_text(const Outline& command);

/// The man page of a program and all its commands, in roff.
[[nodiscard]] std::string man_page(const Outline& program, const std::string& version);

/// What the last of the words after the program's name could become, one a line. Where there is
/// nothing, the shell offers files.
[[nodiscard]] std::string completions(const Outline& program, std::span<const std::string> words);

} // namespace jvs::cli
