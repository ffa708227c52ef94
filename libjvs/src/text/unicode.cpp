#include "text/unicode.hpp"

#include "text/text.hpp"

#include <array>

namespace jvs::text {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

struct WideEncoding {
    std::string_view mark;
    std::size_t unit;
    bool big_endian;

    [[nodiscard]] char32_t read(std::string_view bytes) const {
        char32_t value = 0;
        for (std::size_t i = 0; i < unit; ++i)
            value = value << 8U | static_cast<std::uint8_t>(bytes[big_endian ? i : unit - 1 - i]);
        return value;
    }

    /// Without a mark, a file of ours gives itself away by starting with an ASCII character.
    [[nodiscard]] bool fits(std::string_view contents) const {
        return contents.starts_with(mark) ||
               (contents.size() >= unit && read(contents) > 0 && read(contents) < 0x80);
    }
};

// UTF-32 goes first: its little-endian mark begins with UTF-16's.
constexpr auto wide_encodings = std::to_array<WideEncoding>({
    {"\xFF\xFE\0\0"sv, 4, false},
    {"\0\0\xFE\xFF"sv, 4, true},
    {"\xFF\xFE"sv, 2, false},
    {"\xFE\xFF"sv, 2, true},
});

bool is_surrogate(char32_t character) {
    return character >= 0xD800 && character < 0xE000;
}

std::string narrow(std::string_view bytes, const WideEncoding& encoding) {
    std::string result;
    while (bytes.size() >= encoding.unit) {
        char32_t character = encoding.read(bytes);
        bytes.remove_prefix(encoding.unit);
        if (character >> 10U == 0x36 && bytes.size() >= encoding.unit &&
            encoding.read(bytes) >> 10U == 0x37) {
            character = 0x10000 + ((character & 0x3FFU) << 10U) + (encoding.read(bytes) & 0x3FFU);
            bytes.remove_prefix(encoding.unit);
        }
        append_utf8(result, is_surrogate(character) || character > 0x10FFFF ? U'\uFFFD' : character);
    }
    return result;
}

std::string to_utf8(std::string_view contents) {
    for (const WideEncoding& encoding : wide_encodings)
        if (encoding.fits(contents))
            return narrow(contents, encoding);
    return std::string(contents);
}

bool is_harmless(char32_t c) {
    const bool control = c < 0x20 || (c >= 0x7F && c < 0xA0);
    const bool reorders = (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
    return !control && !reorders && !is_surrogate(c) && c <= 0x10FFFF;
}

/// The size of the well-formed, harmless character that starts `text`, or 0.
std::size_t harmless_size(std::string_view text) {
    const auto lead = static_cast<std::uint8_t>(text.front());
    const std::size_t size = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    char32_t character = size == 1 ? lead : lead & (0x7FU >> size);
    for (const char byte : text.substr(1, size - 1))
        character = character << 6U | (static_cast<std::uint8_t>(byte) & 0x3FU);
    // Encoding it again rejects stray, cut-off and overlong sequences at once.
    std::string encoded;
    append_utf8(encoded, character);
    return encoded == text.substr(0, size) && encoded.size() == size && is_harmless(character) ? size : 0;
}

} // namespace

void append_utf8(std::string& text, char32_t character) {
    if (character < 0x80) {
        text += static_cast<char>(character);
        return;
    }
    int following = character < 0x800 ? 1 : character < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xFF80U >> following | character >> (6 * following));
    while (following-- > 0)
        text += static_cast<char>(0x80U | (character >> (6 * following) & 0x3FU));
}

std::string decode_file(std::string_view contents) {
    const std::string utf8 = to_utf8(contents);
    std::string_view rest = utf8;
    while (rest.starts_with(utf8_mark))
        rest.remove_prefix(utf8_mark.size());

    std::string result;
    bool after_return = false;
    for (const char letter : rest) {
        if (after_return && letter != '\r' && letter != '\n')
            result += '\n';
        after_return = letter == '\r';
        if (!after_return)
            result += letter;
    }
    return after_return ? result + '\n' : result;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const std::size_t size = harmless_size(text);
        if (size != 0)
            result += text.substr(0, size);
        else
            result += "\\x" + hex(static_cast<std::uint8_t>(text.front()));
        text.remove_prefix(size != 0 ? size : 1);
    }
    return result;
}

std::string message_line(std::string_view message) {
    return abridged(printable(message));
}

std::string csv_field(std::string_view text) {
    std::string field = printable(text);
    if (trim(field).find_first_of("=+-@") == 0)
        field.insert(0, "'");
    if (field.find_first_of(",;\"") == std::string::npos)
        return field;
    std::string quoted = "\"";
    for (const char letter : field)
        quoted.append(letter == '"' ? 2 : 1, letter);
    return quoted + '"';
}

} // namespace jvs::text
