// Small string helpers that every layer may use.
#pragma once

#include <charconv>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace jvs::text {

/// Upper-case hex of at least `digits` digits.
[[nodiscard]] std::string hex(std::uint64_t value, int digits = 2);
[[nodiscard]] std::string hex(std::span<const std::uint8_t> bytes, std::string_view separator = " ");

/// Nothing unless the whole word is a number of this type. For an integer, a base may follow.
template <typename Number, typename... Base>
[[nodiscard]] std::optional<Number> parse_number(std::string_view word, Base... base) noexcept {
    Number value{};
    const auto [rest, error] = std::from_chars(word.data(), word.data() + word.size(), value, base...);
    return error == std::errc{} && rest == word.data() + word.size() ? std::optional(value) : std::nullopt;
}
/// Decimal, or hex after "0x"; nothing if anything else is there.
[[nodiscard]] std::optional<std::int64_t> parse_integer(std::string_view word);
/// Pairs of hex digits, with an optional "0x": "20", "0x20" or "200202". A lone digit is a byte.
[[nodiscard]] std::optional<std::vector<std::uint8_t>> parse_hex(std::string_view word);
/// 1, true, yes, on and their opposites, in either case.
[[nodiscard]] std::optional<bool> parse_boolean(std::string_view word);

/// Both change ASCII letters alone.
[[nodiscard]] std::string lower(std::string_view text);
[[nodiscard]] std::string upper(std::string_view text);
[[nodiscard]] std::string_view trim(std::string_view text);
[[nodiscard]] std::vector<std::string> split(std::string_view text, char separator);
[[nodiscard]] std::string join(std::span<const std::string> words, std::string_view separator = ", ");

/// "1 switch", "2 switches".
[[nodiscard]] std::string plural(std::uint64_t count, std::string_view noun);

/// A message may quote its input at any length. Its start and its end say what is wrong and what to do.
[[nodiscard]] std::string abridged(std::string_view message);

/// The end of a message about a word that is not known: the nearest allowed one if any is close,
/// then the allowed ones if they are few enough to read.
[[nodiscard]] std::string suggest(std::string_view word, std::span<const std::string> allowed);

[[nodiscard]] inline std::span<const std::uint8_t> as_bytes(std::string_view text) noexcept {
    return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

[[nodiscard]] inline std::string_view as_text(std::span<const std::uint8_t> bytes) noexcept {
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

} // namespace jvs::text
