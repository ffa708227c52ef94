#include "program/log.hpp"

#include "program/terminal.hpp"
#include "text/unicode.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/ansicolor_sink.h>

namespace jvs::log {
namespace {

spdlog::logger& logger() {
    static spdlog::logger instance = [] {
        const auto colour =
            terminal::has_colour(stderr) ? spdlog::color_mode::always : spdlog::color_mode::never;
        spdlog::logger made("jvsd", std::make_shared<spdlog::sinks::ansicolor_stderr_sink_mt>(colour));
        // The journal stamps the time itself.
        made.set_pattern(std::getenv("JOURNAL_STREAM") ? "%l: %v" : "%Y-%m-%d %T.%e %^%l%$: %v");
        return made;
    }();
    return instance;
}

spdlog::level::level_enum to_spdlog(Level level) {
    constexpr std::array levels{spdlog::level::debug, spdlog::level::info, spdlog::level::warn,
                                spdlog::level::err};
    return levels.at(static_cast<std::size_t>(level));
}

} // namespace

void set_level(Level least) {
    logger().set_level(to_spdlog(least));
}

void write(Level level, const std::string& message) {
    logger().log(to_spdlog(level), spdlog::string_view_t(text::message_line(message)));
}

} // namespace jvs::log
