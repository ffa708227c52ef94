#include "text/text.hpp"

#include <algorithm>
#include <numeric>

namespace jvs::text {
namespace {

constexpr std::size_t most_words_listed = 40;
constexpr std::size_t longest_word_compared = 64;

bool strip_hex_prefix(std::string_view& word) {
    const bool found = word.starts_with("0x") || word.starts_with("0X");
    if (found)
        word.remove_prefix(2);
    return found;
}

/// The letters of the alphabet that begins at `from` become those of the one at `to`.
std::string with_case(std::string_view text, char from, char to) {
    std::string result(text);
    for (char& letter : result)
        if (letter >= from && letter <= from + ('z' - 'a'))
            letter = static_cast<char>(letter - from + to);
    return result;
}

std::size_t edit_distance(std::string_view from, std::string_view to) {
    std::vector<std::size_t> row(to.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : from) {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i) {
            const std::size_t replaced = diagonal + (letter == to[i - 1] ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::string hex(std::uint64_t value, int digits) {
    std::string result;
    for (; value != 0 || digits > 0; value >>= 4U, --digits)
        result.insert(result.begin(), "0123456789ABCDEF"[value & 0xFU]);
    return result;
}

std::string hex(std::span<const std::uint8_t> bytes, std::string_view separator) {
    std::string result;
    for (const std::uint8_t byte : bytes) {
        if (!result.empty())
            result += separator;
        result += hex(byte);
    }
    return result;
}

std::optional<std::int64_t> parse_integer(std::string_view word) {
    const bool is_hex = strip_hex_prefix(word);
    if (is_hex && word.starts_with('-'))
        return std::nullopt;
    return parse_number<std::int64_t>(word, is_hex ? 16 : 10);
}

std::optional<std::vector<std::uint8_t>> parse_hex(std::string_view word) {
    strip_hex_prefix(word);
    if (word.empty() || (word.size() > 1 && word.size() % 2 != 0))
        return std::nullopt;
    std::vector<std::uint8_t> bytes;
    for (std::size_t at = 0; at < word.size(); at += 2) {
        const auto byte = parse_number<std::uint8_t>(word.substr(at, 2), 16);
        if (!byte)
            return std::nullopt;
        bytes.push_back(*byte);
    }
    return bytes;
}

std::optional<bool> parse_boolean(std::string_view word) {
    const std::string lowered = lower(word);
    if (lowered == "1" || lowered == "true" || lowered == "yes" || lowered == "on")
        return true;
    if (lowered == "0" || lowered == "false" || lowered == "no" || lowered == "off")
        return false;
    return std::nullopt;
}

std::string lower(std::string_view text) {
    return with_case(text, 'A', 'a');
}

std::string upper(std::string_view text) {
    return with_case(text, 'a', 'A');
}

std::string_view trim(std::string_view text) {
    constexpr std::string_view blanks = " \t\r\n";
    const std::size_t first = text.find_first_not_of(blanks);
    if (first == std::string_view::npos)
        return {};
    return text.substr(first, text.find_last_not_of(blanks) - first + 1);
}

std::vector<std::string> split(std::string_view text, char separator) {
    std::vector<std::string> parts(1);
    for (const char letter : text) {
        if (letter == separator)
            parts.emplace_back();
        else
            parts.back() += letter;
    }
    return parts;
}

std::string join(std::span<const std::string> words, std::string_view separator) {
    std::string result;
    for (const std::string& word : words) {
        if (&word != words.data())
            result += separator;
        result += word;
    }
    return result;
}

std::string plural(std::uint64_t count, std::string_view noun) {
    std::string result = std::to_string(count) + " " + std::string(noun);
    if (count != 1)
        result += noun.ends_with("ch") || noun.ends_with('s') ? "es" : "s";
    return result;
}

std::string abridged(std::string_view message) {
    constexpr std::size_t kept = 700;
    if (message.size() <= 2 * kept)
        return std::string(message);
    const auto next_character = [&](std::size_t at) { // so that no UTF-8 is cut in two
        while (at < message.size() && (message[at] & 0xC0) == 0x80)
            ++at;
        return at;
    };
    return std::string(message.substr(0, next_character(kept)))
        .append("...")
        .append(message.substr(next_character(message.size() - kept)));
}

std::string suggest(std::string_view word, std::span<const std::string> allowed) {
    const std::string wanted = lower(word.substr(0, longest_word_compared));
    std::string result;
    std::size_t best = std::max<std::size_t>(2, wanted.size() / 3) + 1;
    for (const std::string& candidate : allowed) {
        // The lengths alone rule out most, which keeps a long word cheap.
        if (std::max(wanted.size(), candidate.size()) - std::min(wanted.size(), candidate.size()) >= best)
            continue;
        const std::size_t distance = edit_distance(wanted, lower(candidate));
        if (distance < best) {
            best = distance;
            result = "; did you mean '" + candidate + "'?";
        }
    }
    if (!allowed.empty() && allowed.size() <= most_words_listed)
        result += " (allowed: " + join(allowed) + ")";
    return result;
}

} // namespace jvs::text
