// What xxd, od, hexdump and their like print: an offset, groups of digits, and the same as text.
#include "capture/files/layout.hpp"

#include "text/text.hpp"

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

/// The most that the `*` lines of one file may stand for.
constexpr std::uint64_t most_repeated = 64 << 20;
constexpr std::size_t longest_text_column = 1024;

/// Nothing in a dump says which of these it has.
struct Style {
    int offset_base = 0; ///< 0 without offsets.
    int base = 16;
    bool little_endian = false;
};

std::string_view take_word(std::string_view& text, std::string_view blanks) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    const std::size_t size = std::min(text.find_first_of(blanks), text.size());
    return std::exchange(text, text.substr(size)).substr(0, size);
}

/// Whether the rest of a line shows these bytes as characters.
bool is_text_column(std::string_view rest, const Buffer& bytes) {
    if (!rest.starts_with("  ") || rest.size() > longest_text_column || bytes.size() > longest_text_column)
        return false;
    std::string shown;
    for (const std::uint8_t byte : bytes)
        shown += byte >= ' ' && byte <= '~' ? static_cast<char>(byte) : '.';
    rest = text::trim(rest);
    return rest == text::trim(shown) ||
           (rest.size() == shown.size() + 2 && rest.substr(1, shown.size()) == shown);
}

class Dump final : public Layout {
public:
    Dump(Output output, Style style) : Layout(std::move(output)), style_(style) {}

    void read(const TextLine& line) override {
        std::string_view rest = line.text;
        if (text::trim(rest).empty() || is_comment(rest))
            return;
        if (style_.offset_base == 0)
            return read_without_offset(line);
        if (text::trim(rest) == "*") {
            repeats_ = true;
            return;
        }
        const auto offset = take_offset(rest);
        const bool is_last = text::trim(rest).empty();
        Buffer bytes = offset ? take_groups(rest) : Buffer{};
        if (!offset && std::exchange(repeats_, false))
            fail(line.number, "it has no offset to say how far the * before it goes; make the dump again");
        if (!offset || (bytes.empty() && (!is_last || held_.bytes.empty())))
            return pass_over(line, line.text);
        release(std::exchange(held_, {std::move(bytes), *offset, line.number}), is_last);
    }

private:
    struct Row {
        Buffer bytes;
        std::uint64_t offset = 0;
        std::uint64_t line = 0;
    };

    void read_without_offset(const TextLine& line) {
        std::string_view rest = line.text;
        const Buffer bytes = take_groups(rest);
        if (text::trim(rest).empty() || is_text_column(rest, bytes))
            emit(bytes);
        else if (begun())
            fail(line.number,
                 excerpt(rest) + " is not a number like those before it; od needs -v along with -An");
    }

    std::optional<std::uint64_t> take_offset(std::string_view& rest) const {
        constexpr std::size_t shortest = 4;
        std::string_view word = take_word(rest, " \t");
        word.remove_prefix(word.starts_with("0x") ? 2 : 0);
        word.remove_suffix(word.ends_with(':') ? 1 : 0);
        return word.size() >= shortest ? text::parse_number<std::uint64_t>(word, style_.offset_base)
                                       : std::nullopt;
    }

    /// Stops at the text column, or at whatever else is no group.
    Buffer take_groups(std::string_view& rest) {
        Buffer bytes;
        while (bytes.empty() || !is_text_column(rest, bytes)) {
            std::string_view after = rest;
            const std::string_view group = take_word(after, style_.base == 10 ? " \t,[]" : " \t-");
            if (group.empty())
                rest = after;
            if (!append_group(group, bytes))
                break;
            rest = after;
        }
        return bytes;
    }

    bool append_group(std::string_view group, Buffer& bytes) {
        const std::size_t digits = style_.base == 16 ? 2 : 3; // for each byte
        const std::size_t size = style_.base == 10 ? 1 : group.size() / digits;
        const auto value = text::parse_number<std::uint64_t>(group, style_.base);
        if (!value || size > sizeof *value || (style_.base != 10 && group.size() % digits != 0) ||
            (size < sizeof *value && *value >> (8 * size) != 0))
            return false;
        for (std::size_t i = 0; i < size; ++i)
            bytes.push_back(
                static_cast<std::uint8_t>(*value >> (8 * (style_.little_endian ? i : size - 1 - i))));
        group_size_ = std::max(group_size_, size);
        return true;
    }

    /// A line is held until the next offset has said how much of it counts, and how often.
    void release(const Row& row, bool is_last) {
        const Buffer& bytes = row.bytes;
        const std::uint64_t offset = held_.offset;
        const bool repeats = std::exchange(repeats_, false);
        if (bytes.empty() || offset == 0) // one dump after another
            return emit(bytes);
        const std::uint64_t size = offset - row.offset;
        const bool is_padded = is_last && size < bytes.size() && bytes.size() - size < group_size_;
        emit(Bytes(bytes).first(is_padded ? static_cast<std::size_t>(size) : bytes.size()));
        if (size == bytes.size() || is_padded)
            return;

        // hexdump also stars a last, short line that begins like the one before.
        if (!repeats || offset < row.offset || size < bytes.size() || (size % bytes.size() != 0 && !is_last))
            fail(row.line, "it has " + text::plural(bytes.size(), "byte") +
                               ", which does not agree with the offset on line " +
                               std::to_string(held_.line) +
                               "; a line is damaged or missing, so make the dump again");
        if (size > most_repeated - repeated_)
            fail(held_.line, "the * lines stand for more than 64 MiB; decode the file itself, not its dump");
        repeated_ += size;
        for (std::uint64_t done = bytes.size(); done < size; done += bytes.size())
            emit(Bytes(bytes).first(
                static_cast<std::size_t>(std::min<std::uint64_t>(bytes.size(), size - done))));
    }

    void flush() override { emit(std::exchange(held_, {}).bytes); }

    Style style_;
    Row held_;
    std::size_t group_size_ = 1;
    bool repeats_ = false;
    std::uint64_t repeated_ = 0;
};

} // namespace

std::vector<Candidate> dump_layouts() {
    std::vector<Candidate> layouts;
    for (const int offset_base : {16, 8, 10, 0})
        for (const Style style : {Style{offset_base, 16, false}, Style{offset_base, 16, true},
                                  Style{offset_base, 8, true}, Style{offset_base, 10, false}})
            layouts.push_back(
                {[style](Output output) { return std::make_unique<Dump>(std::move(output), style); },
                 offset_base != 0});
    return layouts;
}

} // namespace jvs::capture
