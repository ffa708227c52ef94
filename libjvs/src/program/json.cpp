#include "program/json.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvs {

std::string to_line(const Json& value) {
    return value.dump(-1, ' ', true, Json::error_handler_t::replace);
}

void print_json(const Json& value) {
    fmt::print("{}\n", to_line(value));
    std::fflush(stdout);
}

Json parse_object(std::string_view line) {
    // Copying and printing recurse, so depth is refused at the door.
    const auto limit_depth = [](int depth, Json::parse_event_t, const Json&) {
        if (depth > 16)
            throw UsageError("JSON is nested more than 16 deep");
        return true;
    };
    Json value = Json::parse(line, limit_depth, false);
    if (!value.is_object())
        throw UsageError("expected one JSON object on a line");
    return value;
}

} // namespace jvs
