// The one place that uses toml++.
#include "profile/value.hpp"

#include "linux/files.hpp"
#include "profile/toml_limits.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <toml++/toml.h>

#include <algorithm>
#include <set>

namespace jvs::profile {
namespace {

/// Each item of a list keeps a copy of its key.
constexpr std::size_t max_key_size = 256;
constexpr int max_depth = 16;

std::string scalar_text(const toml::node& node) {
    if (const auto* text = node.as_string())
        return text->get();
    if (const auto* number = node.as_integer())
        return std::to_string(number->get());
    if (const auto* number = node.as_floating_point())
        return fmt::format("{}", number->get());
    if (const auto* truth = node.as_boolean())
        return truth->get() ? "true" : "false";
    std::ostringstream moment;
    node.visit([&](const auto& value) {
        if constexpr (toml::is_date<decltype(value)> || toml::is_time<decltype(value)> ||
                      toml::is_date_time<decltype(value)>)
            moment << value.get();
    });
    return moment.str();
}

Value convert(const toml::node& node, std::string_view key, const os::Path& file, int depth) {
    Value value{.key = std::string(key),
                .where = depth == 0 ? file.string()
                                    : fmt::format("{}:{}", file.string(), node.source().begin.line),
                .folder = file.parent_path()};
    if (depth > max_depth)
        value.fail("tables and lists are nested too deeply");

    if (key.size() > max_key_size)
        value.fail(fmt::format("a key has at most {} bytes", max_key_size));

    if (const auto* table = node.as_table()) {
        std::vector<std::pair<const toml::key*, const toml::node*>> entries;
        for (const auto& [name, item] : *table)
            entries.emplace_back(&name, &item);
        std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) {
            return a.first->source().begin < b.first->source().begin;
        });
        std::set<std::string> seen;
        for (const auto& [name, item] : entries) {
            value.items.push_back(convert(*item, name->str(), file, depth + 1));
            if (!seen.insert(canonical_key(name->str())).second)
                value.items.back().fail("this key is given twice, in different spellings");
        }
    } else if (const auto* array = node.as_array()) {
        value.kind = Value::Kind::array;
        for (const toml::node& item : *array)
            value.items.push_back(convert(item, key, file, depth + 1));
    } else {
        value.kind = Value::Kind::scalar;
        value.scalar = scalar_text(node);
    }
    return value;
}

} // namespace

Value parse_toml(std::string_view contents, const os::Path& file) {
    const std::string decoded = text::decode_file(contents);
    check_toml_limits(decoded, file);
    try {
        return convert(toml::parse(decoded), "", file, 0);
    } catch (const toml::parse_error& error) {
        const std::vector<std::string> lines = text::split(decoded, '\n');
        const std::size_t line = std::clamp<std::size_t>(error.source().begin.line, 1, lines.size());
        const bool bad_encoding = error.description().find("utf-8") != std::string_view::npos;
        throw UsageError(
            fmt::format("{}:{}: {}, in: {}", file.string(), line,
                        bad_encoding ? "this is not UTF-8; save the file as UTF-8" : error.description(),
                        text::trim(lines[line - 1]).substr(0, 100)));
    }
}

Value load_toml(const os::Path& file) {
    return parse_toml(os::read_file(file, max_toml_size), file);
}

std::string toml_string(std::string_view text) {
    std::string literal = "\"";
    for (const char letter : text) {
        if (letter == '"' || letter == '\\')
            literal += {'\\', letter};
        else if (static_cast<std::uint8_t>(letter) < ' ' || letter == '\x7F')
            literal += "\\u" + text::hex(letter, 4);
        else
            literal += letter;
    }
    return literal + '"';
}

} // namespace jvs::profile
