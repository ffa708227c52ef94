// How a command is put into words. A row of a command table needs no phrase: without one, it is
// shown by its name and its bytes.
#pragma once

#include <jvs/protocol/cursor.hpp>

#include <concepts>
#include <string>
#include <vector>

namespace jvs::capture {

/// What a phrase may read. The lengths have been checked against the command's row.
struct Fields {
    std::uint8_t sub_code = 0;
    Reader arguments;
    Reader data; ///< The answer's; empty in a request.
};

/// Words that are worked out, or fixed ones that the bytes follow, or none.
class Wording {
public:
    using Function = std::string (*)(Fields);

    constexpr Wording() = default;
    constexpr Wording(const char* fixed) noexcept : fixed_(fixed) {}
    template <std::convertible_to<Function> Lambda>
    constexpr Wording(Lambda function) noexcept : function_(function) {}

    /// `bytes` are the fields that fixed words leave unexplained.
    [[nodiscard]] std::string operator()(const Fields& fields, Bytes bytes) const;

private:
    std::string_view fixed_;
    Function function_ = nullptr;
};

struct Phrase {
    std::string_view command; ///< The name in its row.
    Wording request;
    Wording answer;
};

[[nodiscard]] std::span<const Phrase> standard_phrases() noexcept;
[[nodiscard]] std::span<const Phrase> konami_phrases() noexcept;
[[nodiscard]] std::span<const Phrase> namco_phrases() noexcept;
[[nodiscard]] std::span<const Phrase> taito_phrases() noexcept;
[[nodiscard]] std::span<const Phrase> sega_phrases() noexcept;

/// A number in decimal, or text.
struct Word {
    Word(std::uint64_t number) : text(std::to_string(number)) {}
    Word(std::string words) : text(std::move(words)) {}

    std::string text;
};

/// Puts the words in place of {0}, {1} and so on. The braces of the call fix the order in which
/// they are worked out, so each may read the next field.
[[nodiscard]] std::string say(std::string_view pattern, std::initializer_list<Word> words);

/// Bytes as ASCII between quotes, with all else written as \xNN.
[[nodiscard]] std::string quoted(Bytes text);
/// Hex of the first few bytes, and "..." if there are more.
[[nodiscard]] std::string glimpse(Bytes bytes, std::size_t most = 8);
/// The positions of the bits that are set, counted from 0 at the top of the first byte.
[[nodiscard]] std::vector<unsigned> set_bits(Bytes bytes);

struct Flag {
    std::uint16_t mask;
    std::string_view name;
};

/// The names of the flags that are set, then any other bits in hex.
[[nodiscard]] std::vector<std::string> flag_names(std::uint16_t value, std::span<const Flag> flags);
/// The words between commas, or `none`.
[[nodiscard]] std::string list_or(const std::vector<std::string>& words, std::string_view none);
/// "card 1 frames 0-15", from the White I/O's word for a port and a first frame.
[[nodiscard]] std::string card_frames(unsigned place, unsigned count);
/// "1998-10-26 12:00:00" from six numbers.
[[nodiscard]] std::string date_and_time(const std::array<unsigned, 6>& parts);

} // namespace jvs::capture
