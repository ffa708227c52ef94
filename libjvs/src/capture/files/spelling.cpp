#include "capture/files/spelling.hpp"

#include "text/text.hpp"

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool is_hex_digit(char letter) {
    return is_digit(letter) || (letter >= 'A' && letter <= 'F') || (letter >= 'a' && letter <= 'f');
}

bool take(std::string_view& text, std::string_view prefix) {
    const bool found = text.starts_with(prefix);
    text.remove_prefix(found ? prefix.size() : 0);
    return found;
}

std::string_view take_while(std::string_view& text, bool (*wanted)(char)) {
    const std::string_view taken = text.substr(0, std::ranges::find_if_not(text, wanted) - text.begin());
    text.remove_prefix(taken.size());
    return taken;
}

/// Takes the first of `shapes` that fits, in which 9 stands for any digit.
bool take_shape(std::string_view& text, std::initializer_list<std::string_view> shapes) {
    const auto fits = [](char wanted, char letter) {
        return wanted == '9' ? is_digit(letter) : wanted == letter;
    };
    for (const std::string_view shape : shapes) {
        if (text.size() >= shape.size() && std::equal(shape.begin(), shape.end(), text.begin(), fits)) {
            text.remove_prefix(shape.size());
            return true;
        }
    }
    return false;
}

bool at_word_end(std::string_view text) {
    return text.empty() || text == ":" || text.starts_with(": ") || text.starts_with(":\t") ||
           std::string_view(" \t,;|])\"'<>").find(text.front()) != std::string_view::npos;
}

double to_double(std::string_view digits) {
    return text::parse_number<double>(digits).value_or(0);
}

std::optional<double> take_unit(std::string_view& text) {
    constexpr std::array<std::pair<std::string_view, double>, 8> units{{{"seconds", 1},
                                                                        {"sec", 1},
                                                                        {"s", 1},
                                                                        {"ms", 1e-3},
                                                                        {"us", 1e-6},
                                                                        {"\u00B5s", 1e-6},
                                                                        {"\u03BCs", 1e-6},
                                                                        {"ns", 1e-9}}};
    for (const auto& [name, seconds] : units) {
        std::string_view rest = text;
        take(rest, " ");
        if (take(rest, name) && at_word_end(rest)) {
            text = rest;
            return seconds;
        }
    }
    return std::nullopt;
}

/// "12:34:56", "12:34:56,789", "34:56.7". It could be three bytes, unless it has a fraction or more follows.
std::optional<double> take_time_of_day(std::string_view& text, bool is_certain) {
    std::string_view rest = text;
    const bool has_hours = take_shape(rest, {"99:99:99", "9:99:99"});
    if (!has_hours && !take_shape(rest, {"99:99", "9:99"}))
        return std::nullopt;
    double seconds = 0;
    for (const std::string& part : text::split(text.substr(0, text.size() - rest.size()), ':'))
        seconds = seconds * 60 + to_double(part);

    std::string_view probe = rest;
    const bool has_fraction =
        take_shape(probe, {".9", ",999"}) || (take_shape(probe, {":999"}) && at_word_end(probe));
    if (has_fraction) {
        rest.remove_prefix(1);
        seconds += to_double("0." + std::string(take_while(rest, is_digit)));
    }
    take_shape(rest, {"Z", "+99:99", "-99:99", "+9999", "-9999", " AM", " PM"});
    if (!at_word_end(rest) || !(has_fraction || is_certain || (has_hours && text::trim(rest).size() > 1)))
        return std::nullopt;
    text = rest;
    return seconds;
}

std::optional<double> take_seconds(std::string_view& text, std::optional<double> unit) {
    std::string_view rest = text;
    take(rest, "+");
    const std::string_view start = rest;
    take(rest, "-");
    if (take_while(rest, is_digit).empty())
        return std::nullopt;
    const bool has_fraction = take_shape(rest, {".9"});
    take_while(rest, is_digit);
    const bool has_exponent = (has_fraction || unit) && take_shape(rest, {"e-9", "e+9", "E-9", "E+9"});
    take_while(rest, is_digit);
    const double number = to_double(start.substr(0, start.size() - rest.size()));
    if (const auto own = take_unit(rest))
        unit = own;
    if (!at_word_end(rest) || !(has_fraction || has_exponent || unit))
        return std::nullopt;
    text = rest;
    return number * unit.value_or(1);
}

std::optional<double> take_time(std::string_view& text, std::optional<double> unit, bool is_certain) {
    std::string_view rest = text;
    const bool dated = take_shape(rest, {"9999-99-99", "9999/99/99", "99/99/9999", "99.99.9999"}) &&
                       take_shape(rest, {"T", " ", "_", ","});
    if (const auto seconds = dated ? take_time_of_day(rest, true) : std::nullopt) {
        text = rest;
        return seconds;
    }
    const auto seconds = take_time_of_day(text, is_certain);
    return seconds ? seconds : take_seconds(text, unit);
}

} // namespace

bool is_decimal(std::string_view word) noexcept {
    return !word.empty() && std::ranges::all_of(word, is_digit);
}

bool is_hex(std::string_view word) noexcept {
    return !word.empty() && std::ranges::all_of(word, is_hex_digit);
}

bool append_hex(std::string_view word, Buffer& bytes) {
    const std::size_t before = bytes.size();
    while (!word.empty()) {
        const bool prefixed = take(word, "0x") || take(word, "0X") || take(word, "\\x") || take(word, "$");
        std::string_view digits =
            prefixed && word.substr(std::min<std::size_t>(2, word.size())).starts_with("0x")
                ? std::exchange(word, word.substr(2)).substr(0, 2)
                : take_while(word, is_hex_digit);
        const bool suffixed = take(word, "h") || take(word, "H");
        const bool joined = take(word, ":") || take(word, "-");
        // "12:" is a line's number, and "2024-01-02" a date.
        const bool misjoined = joined && (digits.size() > 2 || (word.empty() && bytes.size() == before));
        const bool runs_on = !word.empty() && !joined && !prefixed && !suffixed;
        if (!is_hex(digits) || (digits.size() % 2 != 0 && digits.size() != 1) || misjoined || runs_on) {
            bytes.resize(before);
            return false;
        }
        for (; !digits.empty(); digits.remove_prefix(std::min<std::size_t>(2, digits.size())))
            bytes.push_back(text::parse_number<std::uint8_t>(digits.substr(0, 2), 16).value_or(0));
    }
    return bytes.size() != before;
}

std::optional<double> take_timestamp(std::string_view& text) {
    return take_time(text, std::nullopt, false);
}

std::optional<double> parse_time_cell(std::string_view cell, std::optional<double> unit) {
    std::string pointed(text::trim(cell));
    std::ranges::replace(pointed, ',', '.');
    std::string_view rest = pointed;
    // A whole number says nothing of its unit, unless it is zero or has an exponent.
    if (!unit && (rest == "0" || rest.find_first_of("eE") != std::string_view::npos))
        unit = 1;
    const auto seconds = take_time(rest, unit, true);
    return rest.empty() ? seconds : std::nullopt;
}

std::optional<double> unit_of_heading(std::string_view heading) {
    const std::string lowered = text::lower(text::trim(heading));
    const std::size_t open = lowered.find_last_of("[(_/ ");
    std::string_view unit = open != std::string_view::npos ? std::string_view(lowered).substr(open + 1) : "";
    return take_unit(unit);
}

Side side_of_mark(std::string_view word) {
    constexpr std::array sent{"tx", "txd", "out",     "send", "sent",   "write",
                              "w",  "req", "request", "host", "master", "m"};
    constexpr std::array received{"rx",  "rxd",  "in",       "recv",  "received", "read",  "r",
                                  "rsp", "resp", "response", "reply", "board",    "slave", "s"};
    if (word.find_first_not_of("<>-=:") == std::string_view::npos) {
        const bool right = word.find('>') != std::string_view::npos;
        return right == (word.find('<') != std::string_view::npos) ? Side::unknown
               : right                                             ? Side::sent
                                                                   : Side::received;
    }
    const std::string name = text::lower(word.substr(0, word.size() - (word.ends_with(':') ? 1 : 0)));
    if (std::ranges::find(sent, name) != sent.end())
        return Side::sent;
    return std::ranges::find(received, name) != received.end() ? Side::received : Side::unknown;
}

bool is_comment(std::string_view line) noexcept {
    line = text::trim(line);
    return line.starts_with('#') || line.starts_with("//") || line.starts_with("; ") ||
           line.starts_with("-- ");
}

std::vector<std::string_view> split_cells(std::string_view row, char delimiter) {
    std::vector<std::string_view> cells;
    for (;;) {
        const std::size_t open = row.find_first_not_of(' ');
        const std::size_t close = open != std::string_view::npos && row[open] == '"' ? row.find('"', open + 1)
                                                                                     : std::string_view::npos;
        const std::size_t end = row.find(delimiter, close != std::string_view::npos ? close : 0);
        cells.push_back(close != std::string_view::npos ? row.substr(open + 1, row.rfind('"', end) - open - 1)
                                                        : row.substr(0, end));
        if (end == std::string_view::npos)
            return cells;
        row.remove_prefix(end + 1);
    }
}

} // namespace jvs::capture
