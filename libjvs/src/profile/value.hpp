// Settings that remember where they were written, so that an error can point there. Flags and TOML
// files both become Values, and are read by the same code.
#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace jvs::profile {

/// Every reader throws UsageError, with the place, the key and what is allowed.
struct Value {
    enum class Kind : std::uint8_t { scalar, array, table };

    Kind kind = Kind::table;
    std::string key;
    std::string where;            ///< "pad.toml:12" or "--device"
    std::filesystem::path folder; ///< What a relative path starts from.
    std::string scalar;           ///< Numbers and booleans are kept as text too.
    std::vector<Value> items;     ///< In the order in which they were written.

    [[noreturn]] void fail(const std::string& why) const;

    [[nodiscard]] const std::string& text() const;
    [[nodiscard]] std::int64_t integer(std::int64_t least, std::int64_t most) const;
    [[nodiscard]] double number(double least, double most) const;
    [[nodiscard]] bool boolean() const;
    [[nodiscard]] std::filesystem::path path() const;
    /// Which of the names it is, in any letter case.
    [[nodiscard]] std::size_t choice(const std::vector<std::string>& names) const;
    /// An array's items. Anything else is a list of itself.
    [[nodiscard]] std::span<const Value> list() const;
    /// A table's entries.
    [[nodiscard]] std::span<const Value> entries() const;

    /// A table's entry, or null. Keys match in any letter case, with `_` for `-`.
    [[nodiscard]] const Value* find(std::string_view name) const;
    [[nodiscard]] const Value& require(std::string_view name) const;
    /// The list() of a table's entry; empty if there is no such entry.
    [[nodiscard]] std::span<const Value> list_of(std::string_view name) const;
    /// Refuses a table with any other key, naming the nearest.
    void allow_only(const std::vector<std::string>& names) const;
    /// Adds an entry to a table, in place of any with the same key.
    void put(Value entry);
    void remove(std::string_view name);
};

/// A scalar that was given on the command line.
[[nodiscard]] Value from_flag(std::string flag, std::string key, std::string text);

/// A key in the spelling that the documentation uses.
[[nodiscard]] std::string canonical_key(std::string_view key);

inline constexpr std::size_t max_toml_size = 1 << 20;

/// Both take any encoding and line ends that text::decode_file does.
[[nodiscard]] Value load_toml(const std::filesystem::path& file);
[[nodiscard]] Value parse_toml(std::string_view contents, const std::filesystem::path& file);

/// A TOML string literal for any UTF-8 text.
[[nodiscard]] std::string toml_string(std::string_view text);

} // namespace jvs::profile
