#include "program/outline.hpp"

#include "text/text.hpp"

namespace jvs::cli {

std::string Parameter::label() const {
    const char* gap = flags.empty() || value.empty() ? "" : " ";
    return text::join(flags) + gap + value + (takes_rest ? "..." : "");
}

std::string Outline::usage() const {
    if (!commands.empty())
        return "COMMAND ...";
    std::vector<std::string> words;
    for (const Parameter& flag : flags)
        if (flag.required)
            words.push_back(flag.flags.back() + " " + flag.value);
    words.emplace_back("[OPTIONS]");
    for (const Parameter& argument : arguments)
        words.push_back(argument.required ? argument.label() : "[" + argument.label() + "]");
    return text::join(words, " ");
}

} // namespace jvs::cli
