#include "program/outline.hpp"

#include "profile/built_in.hpp"
#include "profile/shipped.hpp"

#include <algorithm>

#include <glob.h>

namespace jvs::cli {
namespace {

using Words = std::vector<std::string>;

/// Where some finished words leave a command line.
struct Position {
    const Outline* command;
    const Parameter* open_flag = nullptr; ///< The next word is its value.
    std::size_t arguments = 0;
};

const Parameter* find_flag(const Outline& command, const std::string& word) {
    const auto found = std::ranges::find_if(
        command.flags, [&](const Parameter& flag) { return std::ranges::count(flag.flags, word) != 0; });
    return found != command.flags.end() ? &*found : nullptr;
}

Position follow(const Outline& program, std::span<const std::string> words) {
    Position at{&program};
    for (const std::string& word : words) {
        const auto below = std::ranges::find(at.command->commands, word, &Outline::name);
        if (at.open_flag)
            at.open_flag = nullptr;
        else if (const Parameter* flag = find_flag(*at.command, word))
            at.open_flag = flag->value.empty() ? nullptr : flag;
        else if (below != at.command->commands.end())
            at.command = &*below;
        else if (!word.starts_with('-'))
            ++at.arguments;
    }
    return at;
}

Words likely_ports() {
    Words ports{"auto"};
    for (const char* pattern : {"/dev/jvs/*", "/dev/ttyUSB*", "/dev/ttyACM*"}) {
        glob_t found{};
        if (::glob(pattern, 0, nullptr, &found) == 0)
            ports.insert(ports.end(), found.gl_pathv, found.gl_pathv + found.gl_pathc);
        ::globfree(&found);
    }
    return ports;
}

Words values_of(const Parameter& parameter, const std::string& start) {
    if (parameter.value == "PORT" && start.empty())
        return likely_ports();
    if (parameter.value == "PORT") // a path that is under way is the shell's to finish
        return {"auto"};
    if (parameter.value == "LAYOUT")
        return profile::shipped_names("games");
    if (!parameter.value.starts_with("PROFILE"))
        return {};
    Words names = profile::shipped_names("boards");
    std::ranges::copy(profile::built_in_names(), std::back_inserter(names));
    return names;
}

Words candidates(const Position& at, const std::string& start) {
    const Outline& command = *at.command;
    if (at.open_flag)
        return values_of(*at.open_flag, start);
    if (!start.starts_with('-') && !command.arguments.empty())
        return values_of(command.arguments[std::min(at.arguments, command.arguments.size() - 1)], start);

    Words words;
    if (start.starts_with('-') || command.commands.empty())
        for (const Parameter& flag : command.flags)
            words.push_back(flag.flags.back());
    for (const Outline& below : command.commands)
        words.push_back(below.name);
    return words;
}

} // namespace

std::string completions(const Outline& program, std::span<const std::string> words) {
    if (words.empty())
        return "";
    std::string lines;
    for (const std::string& word : candidates(follow(program, words.first(words.size() - 1)), words.back()))
        if (word.starts_with(words.back()))
            lines += word + '\n';
    return lines;
}

} // namespace jvs::cli
