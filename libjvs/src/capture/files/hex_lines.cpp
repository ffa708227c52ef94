// Lines of hex as people type them and as loggers print them.
#include "capture/files/layout.hpp"

#include "capture/files/framed.hpp"
#include "text/text.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace jvs::capture {
namespace {

constexpr std::string_view separators = " \t,;\"'()[]{}|";
constexpr std::string_view word_ends = " \t,;\"'()[]{}|<>";
/// With fewer bytes than the shortest frame begins with, "E0" may be a word in a title.
constexpr std::size_t frame_start_size = 3;

void skip(std::string_view& text, std::string_view letters) {
    text.remove_prefix(std::min(text.find_first_not_of(letters), text.size()));
}

/// `start` ends in a colon or an equals sign.
bool is_label(std::string_view start, std::string_view rest) {
    if (start.ends_with(':'))
        return !is_hex(start.substr(0, start.size() - 1)) && !start.starts_with("0x");
    Buffer bytes;
    return append_hex(rest, bytes) && bytes.front() == sync_byte;
}

/// An arrow is a word, and so is a label that is joined to its bytes, as in "TX:E0" and "data=E0".
std::string_view take_word(std::string_view& text) {
    std::size_t size = std::min(text.find_first_not_of("<>-=:"), text.size());
    if (size == 0) {
        const std::string_view word = text.substr(0, std::min(text.find_first_of(word_ends), text.size()));
        const std::size_t join = word.find_first_of(":=");
        size = word.size() - (word.ends_with('-') && text.substr(word.size()).starts_with('>') ? 1 : 0);
        if (join != std::string_view::npos && is_label(word.substr(0, join + 1), word.substr(join + 1)))
            size = join + 1;
    }
    return std::exchange(text, text.substr(size)).substr(0, size);
}

/// A count such as "[6]", as opposed to bytes such as "[01][02]".
bool take_bracketed_count(std::string_view& text) {
    const std::string_view rest = text.substr(std::min(text.find_first_not_of(" \t"), text.size()));
    const std::size_t close = rest.find_first_of("])");
    if (!(rest.starts_with('[') || rest.starts_with('(')) || close == std::string_view::npos ||
        !is_decimal(text::trim(rest.substr(1, close - 1))))
        return false;
    const std::string_view after = text::trim(rest.substr(close + 1));
    if (after.empty() || after.starts_with('['))
        return false;
    text = after;
    return true;
}

class HexLines final : public Layout {
public:
    HexLines(Output output, bool numbered) : Layout(std::move(output)), numbered_(numbered) {}

    void read(const TextLine& line) override {
        const std::string uncommented = strip_comments(line.text);
        std::string_view text = text::trim(uncommented);
        if (text.empty() || text.starts_with("unsigned int ")) // xxd -i ends with the length
            return;
        if (numbered_ && !take_number(text)) {
            if (begun())
                fail(line.number, "it does not begin with a number, as the lines before it do");
            return;
        }
        if (is_hex(text) && is_unbroken_hex(text))
            return read_digits(line, text);
        if (!half_byte_.empty())
            fail_odd();
        read_words(line, text);
    }

private:
    /// The hex words since the last word that was not one.
    struct Run {
        Buffer bytes;
        std::size_t words = 0;
        std::string_view label;  ///< The last word before them that is no time and no mark.
        bool is_trailer = false; ///< They follow whole frames, and then text, on their line.

        [[nodiscard]] bool has_sync() const { return std::ranges::find(bytes, sync_byte) != bytes.end(); }
    };

    std::string strip_comments(std::string_view text) {
        std::string kept;
        while (!text.empty() && !(kept.empty() && !in_block_comment_ && is_comment(text))) {
            const std::size_t mark = text.find(in_block_comment_ ? "*/" : "/*");
            const std::size_t to_end =
                in_block_comment_ ? std::string_view::npos : std::min(text.find('#'), text.find("//"));
            if (!in_block_comment_)
                kept.append(text.substr(0, std::min(mark, to_end))).push_back(' ');
            if (to_end <= mark)
                break;
            in_block_comment_ = !in_block_comment_;
            text.remove_prefix(mark + 2);
        }
        return kept;
    }

    /// A line's number, or a time in a unit that nobody has named.
    static bool take_number(std::string_view& text) {
        skip(text, separators);
        std::string_view word = take_word(text);
        word.remove_suffix(word.ends_with(':') ? 1 : 0);
        skip(text, " \t");
        return is_decimal(word);
    }

    [[nodiscard]] bool is_unbroken_hex(std::string_view digits) const {
        constexpr std::size_t longest_word = 16;
        if (!half_byte_.empty() || digits.size() % 2 == 0)
            return true;
        return digits.size() > 1 &&
               (in_frame() || digits.size() > longest_word || text::lower(digits).starts_with("e0"));
    }

    /// Loggers that start a line at each "E0" also do so where those digits belong to two bytes.
    void read_digits(const TextLine& line, std::string_view digits) {
        if (!half_byte_.empty()) {
            Buffer alone;
            FramedBytes framed;
            append_hex(digits.substr(0, digits.size() / 2 * 2), alone);
            framed.add(alone);
            if (framed.count() != 0)
                fail_odd();
        } else {
            odd_line_ = line.number;
        }
        const std::string joined = half_byte_ + std::string(digits);
        const std::size_t whole = joined.size() / 2 * 2;
        half_byte_ = joined.substr(whole);
        Buffer bytes;
        append_hex(std::string_view(joined).substr(0, whole), bytes);
        accept(bytes);
    }

    [[noreturn]] void fail_odd() {
        half_byte_.clear();
        fail(odd_line_, "it has an odd number of hex digits; put the missing one in, or remove the line");
    }

    void read_words(const TextLine& line, std::string_view text) {
        Run run;
        bool is_timed = false;
        bool is_marked = false;
        for (;;) {
            if (run.words == 0 && take_bracketed_count(text))
                continue;
            skip(text, separators);
            if (text.empty())
                break;
            if (const auto time = is_data(run) ? std::nullopt : take_timestamp(text)) {
                if (!std::exchange(is_timed, true)) // a second one is a delay or a duration
                    time_ = time;
                run = {.label = run.label, .is_trailer = run.is_trailer};
                continue;
            }
            const std::string_view word = take_word(text);
            if (append_hex(word, run.bytes)) {
                ++run.words;
            } else if (const Side side = side_of_mark(word); side != Side::unknown) {
                end_run(line, run, word);
                if (!std::exchange(is_marked, true)) // "board -> host" is the board's
                    side_ = side;
                run.label = {};
            } else if (word.find_first_not_of("-=:") != std::string_view::npos) {
                end_run(line, run, word);
                run.label = word;
            }
        }
        end_line(line, run, is_timed || is_marked);
    }

    /// Whether the run is past being the numbers in a title, a date or a label.
    [[nodiscard]] bool is_data(const Run& run) const {
        if (run.has_sync())
            return run.bytes.size() >= frame_start_size || (begun() && !run.is_trailer);
        return in_frame() && run.words > 1 && (run.label.empty() || run.label == label_);
    }

    /// Text may follow whole frames, and nothing else.
    void end_run(const TextLine& line, Run& run, std::string_view word) {
        if (is_data(run)) {
            Decoder decoder = decoder_;
            std::size_t whole = 0;
            for (Bytes rest = run.bytes; !rest.empty();)
                if (decoder.next(rest))
                    whole = run.bytes.size() - rest.size();
            accept(Bytes(run.bytes).first(decoder.pending() != 0 ? run.bytes.size() : whole));
            if (in_frame())
                fail(line.number, excerpt(word) + " is not hex; correct it, or put # before a comment");
            run.is_trailer = true;
        }
        run.bytes.clear();
        run.words = 0;
    }

    void end_line(const TextLine& line, const Run& run, bool is_stamped) {
        const bool is_named = run.label.ends_with(':') || run.label.ends_with('=') || is_stamped;
        const bool starts_frame =
            !run.bytes.empty() && run.has_sync() && (run.bytes.size() >= frame_start_size || is_named);
        const bool is_damaged = run.words == 0 && !run.is_trailer && is_damaged_hex(run.label);
        const bool is_plain = (run.label.empty() || run.label == label_) && !run.is_trailer;
        if (!run.bytes.empty() && (is_plain || starts_frame || (in_frame() && run.label.ends_with(':')))) {
            label_ = run.label;
            accept(run.bytes);
        } else if ((in_frame() && run.words > 1) ||
                   (is_damaged && (in_frame() || (is_stamped && run.label.starts_with("0x"))))) {
            fail(line.number, excerpt(run.label) + " is not hex; correct it, or put # before a comment");
        } else if (is_damaged && text::lower(run.label).starts_with("e0")) {
            fail(line.number,
                 excerpt(run.label) + " is not hex in pairs of digits; correct it, or remove the line");
        } else if (!run.label.empty() && (!is_stamped || !run.bytes.empty() || run.is_trailer)) {
            pass_over(line, run.is_trailer ? run.label : line.text);
        }
    }

    /// A word that says it is hex, or a long one of nearly nothing but hex digits.
    static bool is_damaged_hex(std::string_view word) {
        const auto others = std::ranges::count_if(word, [](char letter) {
            return letter != ':' && !is_hex({&letter, 1});
        });
        return word.starts_with("0x") ||
               (word.size() >= 8 && static_cast<std::size_t>(others) * 4 <= word.size());
    }

    void accept(Bytes bytes) {
        emit(bytes, side_, std::exchange(time_, std::nullopt));
        while (!bytes.empty())
            std::ignore = decoder_.next(bytes);
    }

    [[nodiscard]] bool in_frame() const noexcept { return decoder_.pending() != 0; }

    void flush() override {
        if (!half_byte_.empty())
            warn(odd_line_, "it ends in half a byte");
    }

    bool numbered_;
    Decoder decoder_;
    bool in_block_comment_ = false;
    Side side_ = Side::unknown;  ///< It holds until the next mark.
    std::optional<double> time_; ///< It waits for bytes, which socat prints on the next line.
    std::string label_;          ///< Of the last line that had bytes.
    std::string half_byte_;
    std::uint64_t odd_line_ = 0;
};

} // namespace

std::vector<Candidate> hex_line_layouts() {
    return {{[](Output output) { return std::make_unique<HexLines>(std::move(output), false); }},
            {[](Output output) { return std::make_unique<HexLines>(std::move(output), true); }}};
}

} // namespace jvs::capture
