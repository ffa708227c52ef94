#pragma once

#include "capture/line.hpp"

namespace jvsctl {

/// "87 us", "12.3 ms".
[[nodiscard]] std::string delay_words(jvs::capture::Time delay);

/// Prints a line on standard output, and with `hex` the frame's payload under it.
/// With `timed` it has columns for the time and the reply's delay.
void print_line(const jvs::capture::Line& line, bool timed, bool hex);

} // namespace jvsctl
