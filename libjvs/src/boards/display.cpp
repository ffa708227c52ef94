#include "boards/display.hpp"

#include <algorithm>
#include <utility>

namespace jvs {

Display::Display(const Features& features)
    : columns_(features.display_columns), rows_(features.display_rows),
      shift_jis_(features.display_charset == Charset::shift_jis), cells_(columns_ * rows_, ' '),
      before_(cells_) {}

bool Display::write(Bytes text) noexcept {
    if (cells_.empty())
        return false;
    std::ranges::copy(cells_, before_.begin());
    for (const std::uint8_t byte : text)
        put(static_cast<char>(byte));
    return cells_ != before_;
}

bool Display::clear() noexcept {
    const bool had_text = cells_.find_first_not_of(' ') != std::string::npos;
    erase();
    return had_text;
}

std::string_view Display::row(std::size_t index) const noexcept {
    return index < rows_ ? std::string_view(cells_).substr(index * columns_, columns_) : "";
}

bool Display::is_lead_byte(char byte) const noexcept {
    const auto code = static_cast<std::uint8_t>(byte);
    return shift_jis_ && ((code >= 0x81 && code <= 0x9F) || (code >= 0xE0 && code <= 0xFC));
}

void Display::put(char byte) noexcept {
    const char lead = std::exchange(lead_, 0);
    switch (byte) {
    case '\r': column_ = 0; return;
    case '\n': line_feed(); return;
    case '\f': erase(); return;
    case '\b': backspace(); return;
    default: break;
    }
    if (static_cast<std::uint8_t>(byte) < ' ')
        return;
    const std::array pair{lead, byte};
    if (lead != 0)
        print({pair.data(), pair.size()});
    else if (is_lead_byte(byte))
        lead_ = byte;
    else
        print({&byte, 1});
}

void Display::print(std::string_view character) noexcept {
    if (character.size() > columns_)
        return;
    // Wrapping waits for the next character, so that a full row followed by CR LF skips no row.
    if (column_ + character.size() > columns_) {
        column_ = 0;
        line_feed();
    }
    std::ranges::copy(character, &cells_[row_ * columns_ + column_]);
    column_ += character.size();
}

void Display::line_feed() noexcept {
    if (column_ == columns_) // this is the wrap that a full row was waiting for
        column_ = 0;
    if (row_ + 1 < rows_) {
        ++row_;
        return;
    }
    const auto last_row =
        std::shift_left(cells_.begin(), cells_.end(), static_cast<std::ptrdiff_t>(columns_));
    std::fill(last_row, cells_.end(), ' ');
}

void Display::backspace() noexcept {
    // Shift-JIS can only be read forwards.
    std::size_t previous = 0;
    for (std::size_t at = 0; at < column_; at += is_lead_byte(row(row_)[at]) ? 2 : 1)
        previous = at;
    column_ = previous;
}

void Display::erase() noexcept {
    std::ranges::fill(cells_, ' ');
    column_ = row_ = 0;
    lead_ = 0;
}

} // namespace jvs
