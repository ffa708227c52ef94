#include "capture/files/line_splitter.hpp"

#include "text/unicode.hpp"

#include <algorithm>

namespace jvs::capture {
namespace {

using namespace std::string_view_literals;

constexpr auto lookalikes = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"\u00A0", " "}, {"\u2009", " "}, {"\u202F", " "}, {"\u3000", " "},  {"\u200B", ""},
    {"\uFEFF", ""},  {"\u2018", "'"}, {"\u2019", "'"}, {"\u201C", "\""}, {"\u201D", "\""},
    {"\u2013", "-"}, {"\u2212", "-"}, {"\u2192", ">"}, {"\u2190", "<"},  {"\u00BB", ">"},
    {"\u00AB", "<"}, {"\0"sv, ""},    {"\x1A", ""},    {"\f", " "},
});

bool is_ordinary(char letter) {
    return (letter >= ' ' && letter <= '~') || letter == '\t';
}

/// The ASCII character of which `text` begins with the full-width form, as Japanese input gives; or 0.
char from_full_width(std::string_view text) {
    if (text.size() < 3 || !(text.starts_with("\xEF\xBC") || text.starts_with("\xEF\xBD")))
        return 0;
    const auto narrow = static_cast<char>(' ' + ((text[1] & 1) << 6 | (text[2] & 0x3F)));
    return is_ordinary(narrow) ? narrow : '\0';
}

/// Also drops the colours of a terminal's log.
std::string plain(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto* found = is_ordinary(text.front())
                                ? lookalikes.end()
                                : std::ranges::find_if(lookalikes, [&](const auto& pair) {
                                      return text.starts_with(pair.first);
                                  });
        std::size_t size = 1;
        if (found != lookalikes.end()) {
            result += found->second;
            size = found->first.size();
        } else if (const char narrow = from_full_width(text); narrow != 0) {
            result += narrow;
            size = 3;
        } else if (text.starts_with("\x1B[")) {
            size = std::min(text.find_first_not_of("0123456789;?", 2), text.size() - 1) + 1;
        } else {
            result += text.front();
        }
        text.remove_prefix(size);
    }
    return result;
}

std::size_t cut_of(std::string_view line) {
    const std::size_t gap = line.find_last_of(" \t,;:-\\");
    return gap == std::string_view::npos || gap == 0 ? line.size() : gap + (line[gap] == '\\' ? 0 : 1);
}

} // namespace

void LineSplitter::feed(std::string_view bytes) {
    undecoded_ += bytes;
    const std::string_view carriage_return = encoding_.carriage_return;
    std::size_t size = undecoded_.size() - undecoded_.size() % carriage_return.size();
    // Only what follows a CR shows whether it ends a line. Some files have two before the LF.
    for (int held = 0; held < 2 && std::string_view(undecoded_).substr(0, size).ends_with(carriage_return);
         ++held)
        size -= carriage_return.size();
    decode(size);
}

TextLine LineSplitter::finish() {
    decode(undecoded_.size());
    unfinished_ = plain(unfinished_);
    return {unfinished_, number_};
}

void LineSplitter::decode(std::size_t size) {
    unfinished_ += text::decode_file(std::string(encoding_.mark).append(undecoded_, 0, size));
    undecoded_.erase(0, size);

    std::string_view rest = unfinished_;
    for (;;) {
        const std::size_t end = rest.substr(0, longest_line).find('\n');
        if (end == std::string_view::npos && rest.size() < longest_line)
            break;
        const std::string_view line =
            rest.substr(0, end != std::string_view::npos ? end : cut_of(rest.substr(0, longest_line)));
        if (std::ranges::all_of(line, is_ordinary))
            sink_({line, number_});
        else
            sink_({plain(line), number_});
        rest.remove_prefix(line.size() + (end != std::string_view::npos ? 1 : 0));
        number_ += end != std::string_view::npos ? 1 : 0;
    }
    unfinished_.erase(0, unfinished_.size() - rest.size());
}

} // namespace jvs::capture
