#include "program/outline.hpp"

#include "text/text.hpp"

#include <algorithm>

namespace jvs::cli {
namespace {

constexpr std::size_t page_width = 80;
/// A longer label gets a line to itself, so that it does not squeeze every description.
constexpr std::size_t widest_label = 22;

struct Row {
    std::string label;
    std::string help;
};

/// Breaks a sentence that starts at column `indent` into lines that all do.
std::string wrap(const std::string& sentence, std::size_t indent) {
    std::string lines;
    std::size_t column = indent;
    for (const std::string& word : text::split(sentence, ' ')) {
        if (column > indent && column + 1 + word.size() > page_width) {
            lines += '\n' + std::string(indent, ' ');
            column = indent;
        } else if (column > indent) {
            lines += ' ';
            ++column;
        }
        lines += word;
        column += word.size();
    }
    return lines + '\n';
}

std::string section(const std::string& heading, const std::vector<Row>& rows) {
    std::size_t width = 0;
    for (const Row& row : rows)
        width = std::max(width, std::min(row.label.size(), widest_label));
    const std::size_t indent = width + 4;

    std::string lines = rows.empty() ? "" : '\n' + heading + ":\n";
    for (const Row& row : rows) {
        const std::string gap = row.label.size() > width ? '\n' + std::string(indent, ' ')
                                                         : std::string(width - row.label.size() + 2, ' ');
        lines += "  " + row.label + gap + wrap(row.help, indent);
    }
    return lines;
}

std::vector<Row> rows_of(const std::vector<Parameter>& parameters) {
    std::vector<Row> rows(parameters.size());
    std::ranges::transform(parameters, rows.begin(), [](const Parameter& parameter) {
        return Row{parameter.label(), parameter.help};
    });
    return rows;
}

} // namespace

std::string help_text(const Outline& command) {
    std::vector<Row> commands(command.commands.size());
    std::ranges::transform(command.commands, commands.begin(), [](const Outline& below) {
        return Row{below.name, below.help};
    });

    std::string page = wrap(command.help, 0) + "\nUsage: " + command.full_name + " " + command.usage() + '\n';
    page += section("Commands", commands);
    page += section("Arguments", rows_of(command.arguments));
    page += section("Options", rows_of(command.flags));
    if (!command.footer.empty()) // not wrapped, as it holds commands that people copy
        page += '\n' + command.footer + '\n';
    if (!commands.empty())
        page += "\nSee '" + command.full_name + " COMMAND --help' for a command's arguments.\n";
    return page;
}

} // namespace jvs::cli
