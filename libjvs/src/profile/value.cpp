#include "profile/value.hpp"

#include "text/text.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile {

std::string canonical_key(std::string_view key) {
    std::string result = text::lower(text::trim(key));
    std::ranges::replace(result, '_', '-');
    return result;
}

Value from_flag(std::string flag, std::string key, std::string text) {
    return {.kind = Value::Kind::scalar,
            .key = std::move(key),
            .where = std::move(flag),
            .scalar = std::move(text)};
}

void Value::fail(const std::string& why) const {
    const bool names_itself = key.empty() || where == "--" + key;
    throw UsageError(where + ": " + (names_itself ? "" : key + ": ") + why);
}

const std::string& Value::text() const {
    if (kind != Kind::scalar)
        fail(kind == Kind::array ? "expected one value, not a list" : "expected a value, not a table");
    if (scalar.find('\0') != std::string::npos) // the C library would take it for the end
        fail("a value has no NUL");
    return scalar;
}

std::int64_t Value::integer(std::int64_t least, std::int64_t most) const {
    const auto value = text::parse_integer(text::trim(text()));
    if (!value || *value < least || *value > most)
        fail(fmt::format("'{}' is not allowed; give a whole number from {} to {}", scalar, least, most));
    return *value;
}

double Value::number(double least, double most) const {
    const auto value = text::parse_number<double>(text::trim(text()));
    if (!value || !(*value >= least && *value <= most))
        fail(fmt::format("'{}' is not allowed; give a number from {} to {}", scalar, least, most));
    return *value;
}

bool Value::boolean() const {
    const auto value = text::parse_boolean(text::trim(text()));
    if (!value)
        fail(fmt::format("'{}' is not allowed; give true or false", scalar));
    return *value;
}

std::filesystem::path Value::path() const {
    if (text().empty())
        fail("give a path");
    // No shell expands a tilde in a file, or after `card1=`.
    if (const char* home = std::getenv("HOME"); home && scalar.starts_with("~/"))
        return std::filesystem::path(home) / scalar.substr(2);
    return std::filesystem::absolute(folder / scalar);
}

std::size_t Value::choice(const std::vector<std::string>& names) const {
    const auto found = std::ranges::find(names, canonical_key(text()), canonical_key);
    if (found == names.end())
        fail(fmt::format("'{}' is not allowed{}", scalar, text::suggest(scalar, names)));
    return found - names.begin();
}

std::span<const Value> Value::list() const {
    return kind == Kind::array ? std::span(items) : std::span<const Value>(this, 1);
}

std::span<const Value> Value::entries() const {
    if (kind != Kind::table)
        fail("expected a table of key = value lines");
    return items;
}

const Value* Value::find(std::string_view name) const {
    for (const Value& entry : entries())
        if (canonical_key(entry.key) == name)
            return &entry;
    return nullptr;
}

const Value& Value::require(std::string_view name) const {
    const Value* entry = find(name);
    if (!entry)
        fail(fmt::format("the key '{}' is missing", name));
    return *entry;
}

std::span<const Value> Value::list_of(std::string_view name) const {
    const Value* entry = find(name);
    return entry ? entry->list() : std::span<const Value>();
}

void Value::allow_only(const std::vector<std::string>& names) const {
    for (const Value& entry : entries())
        if (std::ranges::find(names, canonical_key(entry.key)) == names.end())
            entry.fail("unknown key" + text::suggest(entry.key, names));
}

void Value::put(Value entry) {
    remove(canonical_key(entry.key));
    items.push_back(std::move(entry));
}

void Value::remove(std::string_view name) {
    std::erase_if(items, [&](const Value& old) { return canonical_key(old.key) == name; });
}

} // namespace jvs::profile
