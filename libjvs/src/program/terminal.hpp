// Writing for a person.
#pragma once

#include <cstdint>
#include <cstdio>
#include <string>
#include <vector>

namespace jvs::terminal {

[[nodiscard]] bool is_terminal(std::FILE* stream);
/// True on a terminal, unless NO_COLOR is set or the terminal is dumb.
[[nodiscard]] bool has_colour(std::FILE* stream);

enum class Style : std::uint8_t { bold = 1, dim = 2, red = 31, green = 32, yellow = 33, cyan = 36 };

/// Text in a style, if standard output has colour.
[[nodiscard]] std::string styled(Style style, std::string_view text);

/// Prints rows in aligned columns, the first as the heading. Cells are made printable.
void print_table(const std::vector<std::vector<std::string>>& rows);

/// A line on standard error, made printable: "warning: ...".
void warn(std::string_view message);

} // namespace jvs::terminal
