// The small things that text captures are made of: bytes, times and direction marks.
#pragma once

#include "capture/record.hpp"

#include <string_view>
#include <vector>

namespace jvs::capture {

using Buffer = std::vector<std::uint8_t>;

[[nodiscard]] bool is_decimal(std::string_view word) noexcept;
[[nodiscard]] bool is_hex(std::string_view word) noexcept;

/// Appends the bytes of "E0", "1", "e00102", "0xE0", "$E0", "E0h", "\xE0\x01", "E0:01" or "E0-01".
/// If the word is none of these, it appends nothing and returns false.
bool append_hex(std::string_view word, Buffer& bytes);

/// Takes a timestamp off the front of `text`, and gives it in seconds: a time of day with or
/// without a date, or a number that has a fraction or a unit.
[[nodiscard]] std::optional<double> take_timestamp(std::string_view& text);

/// A table's cell that holds a time, in seconds. `unit` is the column's, if its heading gives one.
[[nodiscard]] std::optional<double> parse_time_cell(std::string_view cell, std::optional<double> unit);
/// The unit in a heading such as "Time [ms]", in seconds.
[[nodiscard]] std::optional<double> unit_of_heading(std::string_view heading);

/// What ">", "<-", "TX", "RX:", "host" and their like stand for; unknown for any other word.
[[nodiscard]] Side side_of_mark(std::string_view word);

[[nodiscard]] bool is_comment(std::string_view line) noexcept;

/// The cells of a row of CSV, without their quotes.
[[nodiscard]] std::vector<std::string_view> split_cells(std::string_view row, char delimiter);

} // namespace jvs::capture
