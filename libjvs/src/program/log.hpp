// The daemon's log, on standard error. Any thread but the bus thread may use it. Every message is
// made printable, so it may quote the bus, a card or a file name as it is.
#pragma once

#include <fmt/core.h>

#include <cstdint>

namespace jvs::log {

enum class Level : std::uint8_t { debug, info, warning, error };

void set_level(Level least);
void write(Level level, const std::string& message);

template <typename... Args>
void debug(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::debug, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void info(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::info, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void warning(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::warning, fmt::format(format, std::forward<Args>(args)...));
}

template <typename... Args>
void error(fmt::format_string<Args...> format, Args&&... args) {
    write(Level::error, fmt::format(format, std::forward<Args>(args)...));
}

} // namespace jvs::log
