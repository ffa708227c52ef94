#include "profile/toml_limits.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile {
namespace {

constexpr std::size_t max_toml_line = 4096;
constexpr std::size_t max_toml_values = 10'000;
constexpr std::size_t max_key_parts = 16;

/// The size of the comment or the string that starts `text`.
std::size_t literal_size(std::string_view text) {
    if (text.front() == '#')
        return std::min(text.find('\n'), text.size());
    const std::string_view quote =
        text.substr(0, text.starts_with(R"(""")") || text.starts_with("'''") ? 3 : 1);
    std::size_t size = quote.size();
    while (size < text.size() && !text.substr(size).starts_with(quote))
        size += text[size] == '\\' && quote.front() == '"' ? 2 : 1;
    // A long string may end in quotes of its own.
    return std::min(quote.size() == 1 ? size + 1 : text.find_first_not_of(quote, size), text.size());
}

} // namespace

void check_toml_limits(std::string_view toml, const std::string& file) {
    const auto refuse = [&](std::size_t at, const std::string& why) {
        return UsageError(
            fmt::format("{}:{}: {}", file, 1 + std::ranges::count(toml.substr(0, at), '\n'), why));
    };
    for (std::size_t at = 0, end = 0; at < toml.size(); at = end + 1) {
        end = std::min(toml.find('\n', at), toml.size());
        if (end - at > max_toml_line)
            throw refuse(at, fmt::format("a line has at most {} bytes", max_toml_line));
    }

    // There is at most one value or table for each of these marks.
    constexpr std::string_view marks = ".,=[{";
    std::size_t values = 0;
    std::size_t parts = 1;
    for (std::size_t at = 0; at < toml.size(); ++at) {
        const char letter = toml[at];
        if (letter == '#' || letter == '"' || letter == '\'')
            at += literal_size(toml.substr(at)) - 1;
        if (marks.find(letter) == std::string_view::npos)
            continue;
        parts = letter == '.' ? parts + 1 : 1;
        if (parts > max_key_parts + 1) // the value before a key may have had a point
            throw refuse(at, "tables and lists are nested too deeply");
        if (++values > max_toml_values)
            throw refuse(at, fmt::format("a file has at most {} values", max_toml_values));
    }
}

} // namespace jvs::profile
