// Text that comes from outside: files as editors save them, and bytes from a card or the bus.
#pragma once

#include <string>
#include <string_view>

namespace jvs::text {

/// A text file as UTF-8 with LF line ends. It takes UTF-8, UTF-16 and UTF-32 with or without a
/// byte-order mark, and CRLF or CR. Bytes that are none of these pass through unchanged.
[[nodiscard]] std::string decode_file(std::string_view contents);

/// Text that is safe on one line of a terminal, and valid UTF-8. Control characters, direction
/// overrides and stray bytes become \xNN.
[[nodiscard]] std::string printable(std::string_view text);

/// A message as one printable line of a length that can be read.
[[nodiscard]] std::string message_line(std::string_view message);

/// A CSV field that a spreadsheet shows as text and never runs as a formula.
[[nodiscard]] std::string csv_field(std::string_view text);

void append_utf8(std::string& text, char32_t character);

} // namespace jvs::text
