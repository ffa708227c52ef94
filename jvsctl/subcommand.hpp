// Each file in commands/ defines a subcommand and registers it, so adding one touches nothing else.
#pragma once

#include "program/command_line.hpp"

namespace jvsctl {

using namespace jvs;

/// Define one at namespace scope. A name such as "card insert" puts it in a group, which has a
/// Subcommand of its own for its help.
struct Subcommand {
    using Define = void (*)(cli::Command command);

    Subcommand(const char* name, const char* help, Define define = nullptr);
};

/// Adds them all to the program, in the order of their names.
void define_subcommands(cli::Command program);

} // namespace jvsctl
