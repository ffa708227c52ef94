#include "jvsctl/subcommand.hpp"

#include "text/text.hpp"

#include <map>

namespace jvsctl {
namespace {

struct Entry {
    const char* help;
    Subcommand::Define define;
};

std::map<std::string, Entry>& registry() {
    static std::map<std::string, Entry> all;
    return all;
}

} // namespace

Subcommand::Subcommand(const char* name, const char* help, Define define) {
    registry().emplace(name, Entry{help, define});
}

void define_subcommands(cli::Command program) {
    for (const auto& [name, entry] : registry()) {
        cli::Command command = program;
        for (const std::string& word : text::split(name, ' '))
            command = command.subcommand(word, entry.help);
        if (entry.define)
            entry.define(command);
    }
}

} // namespace jvsctl
