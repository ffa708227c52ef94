#include "program/control_lines.hpp"

#include "text/text.hpp"

#include <jvs/error.hpp>

#include <nlohmann/json.hpp>

namespace jvs {
namespace {

constexpr std::size_t max_values = 1024;

bool is_malformed(const std::exception& error) noexcept {
    return dynamic_cast<const Json::exception*>(&error) != nullptr;
}

} // namespace

// Parsed, a value takes far more room than its text, and a list of objects takes the square of its
// length in time. So they are counted first: there is at most one for each comma and opening bracket.
Json parse_request(std::string_view line) {
    std::size_t values = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        const char letter = line[at];
        if (letter == '\0') // the parser would take it for the end, and pass over the rest
            throw UsageError("expected one JSON object on a line, and no NUL");
        if (letter == '"')
            quoted = !quoted;
        else if (quoted)
            at += letter == '\\' ? 1 : 0;
        else if ((letter == ',' || letter == '[' || letter == '{') && ++values > max_values)
            throw UsageError("a request holds at most 1024 values, nested at most 16 deep");
    }
    return parse_object(line);
}

bool is_usage_error(const std::exception& error) noexcept {
    return dynamic_cast<const UsageError*>(&error) != nullptr || is_malformed(error);
}

Json refusal(const std::exception& why) {
    std::string message = text::abridged(why.what());
    if (is_malformed(why)) // it begins with the library's own code for the error
        message.replace(0, message.find(' '), "malformed request:");
    return {{"ok", false}, {"error", message}, {"usage", is_usage_error(why)}};
}

} // namespace jvs
