#include "capture/words/phrase.hpp"

#include "text/text.hpp"

namespace jvs::capture {

std::string Wording::operator()(const Fields& fields, Bytes bytes) const {
    if (function_)
        return function_(fields);
    return std::string(fixed_) + (fixed_.empty() || bytes.empty() ? "" : " ") + text::hex(bytes);
}

std::string say(std::string_view pattern, std::initializer_list<Word> words) {
    std::string result;
    for (std::size_t open = pattern.find('{'); open != std::string_view::npos; open = pattern.find('{')) {
        result.append(pattern.substr(0, open)).append(std::span(words)[pattern[open + 1] - '0'].text);
        pattern.remove_prefix(open + 3);
    }
    return result.append(pattern);
}

std::string quoted(Bytes text) {
    std::string result = "\"";
    for (const std::uint8_t byte : text) {
        if (byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\')
            result += static_cast<char>(byte);
        else
            result += "\\x" + text::hex(byte);
    }
    return result + '"';
}

std::string glimpse(Bytes bytes, std::size_t most) {
    return bytes.size() <= most ? text::hex(bytes) : text::hex(bytes.first(most)) + " ...";
}

std::vector<unsigned> set_bits(Bytes bytes) {
    std::vector<unsigned> bits;
    for (unsigned bit = 0; bit < bytes.size() * 8; ++bit)
        if ((bytes[bit / 8] & 0x80U >> bit % 8) != 0)
            bits.push_back(bit);
    return bits;
}

std::vector<std::string> flag_names(std::uint16_t value, std::span<const Flag> flags) {
    std::vector<std::string> names;
    unsigned others = value;
    for (const Flag& flag : flags) {
        if ((value & flag.mask) != 0)
            names.emplace_back(flag.name);
        others &= ~unsigned{flag.mask};
    }
    if (others != 0)
        names.push_back("bits " + text::hex(others));
    return names;
}

std::string list_or(const std::vector<std::string>& words, std::string_view none) {
    return words.empty() ? std::string(none) : text::join(words);
}

std::string date_and_time(const std::array<unsigned, 6>& parts) {
    std::string result = std::to_string(parts[0]);
    for (std::size_t i = 1; i < parts.size(); ++i)
        result += "-- ::"[i - 1] + std::string(parts[i] < 10 ? "0" : "") + std::to_string(parts[i]);
    return result;
}

} // namespace jvs::capture
