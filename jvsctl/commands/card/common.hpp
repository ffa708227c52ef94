// What the `card` subcommands share.
#pragma once

#include "jvsctl/arguments.hpp"
#include "linux/files.hpp"
#include "ps1/container.hpp"
#include "ps1/directory.hpp"

namespace jvsctl {

/// --force, without which no command replaces a file.
struct Force {
    bool given = false;

    void define(cli::Command command);
    [[nodiscard]] os::Existing existing() const {
        return given ? os::Existing::replace : os::Existing::refuse;
    }
};

/// Throws Error, with the next step, for a card that is not formatted.
void require_formatted(const ps1::CardDump& dump, const std::string& file);

/// Finds a save by its name, or by the number of its first block. Throws Error, with the nearest name.
[[nodiscard]] ps1::Save find_save(const ps1::CardDump& dump, const std::string& file,
                                  const std::string& name);

/// Prints a line that may quote a card or a file name.
void say(const std::string& line);

} // namespace jvsctl
