#include "program/terminal.hpp"

#include "text/unicode.hpp"

#include <fmt/format.h>

#include <unistd.h>

namespace jvs::terminal {
namespace {

/// Columns on the screen. fmt knows which characters are wide, and shows it by how it pads.
std::size_t width_of(const std::string& text) {
    const std::size_t room = 2 * text.size();
    return room - (fmt::formatted_size("{:{}}", text, room) - text.size());
}

} // namespace

bool is_terminal(std::FILE* stream) {
    return ::isatty(::fileno(stream)) != 0;
}

bool has_colour(std::FILE* stream) {
    const char* refusal = std::getenv("NO_COLOR");
    const char* kind = std::getenv("TERM");
    return is_terminal(stream) && !(refusal && *refusal != '\0') &&
           !(kind && std::string_view(kind) == "dumb");
}

std::string styled(Style style, std::string_view text) {
    static const bool colour = has_colour(stdout);
    return colour ? fmt::format("\x1B[{}m{}\x1B[0m", static_cast<int>(style), text) : std::string(text);
}

void print_table(const std::vector<std::vector<std::string>>& rows) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], width_of(text::printable(row[column])));
    }
    for (const auto& row : rows) {
        std::string line;
        for (std::size_t column = 0; column < row.size(); ++column)
            line += fmt::format("{:{}}", text::printable(row[column]), widths[column] + 2);
        line.erase(line.find_last_not_of(' ') + 1);
        fmt::print("{}\n", &row == rows.data() ? styled(Style::bold, line) : line);
    }
}

void warn(std::string_view message) {
    std::fflush(stdout);
    fmt::print(stderr, "warning: {}\n", text::message_line(message));
}

} // namespace jvs::terminal
