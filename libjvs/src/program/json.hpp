// JSON for headers. Sources that look inside a value include <nlohmann/json.hpp> themselves.
#pragma once

#include <nlohmann/json_fwd.hpp>

#include <optional>
#include <string>

namespace jvs {

using Json = nlohmann::json;

/// One line of ASCII, so that it is safe in a terminal. Bytes that are not UTF-8 become U+FFFD.
[[nodiscard]] std::string to_line(const Json& value);

/// Prints to_line() and a newline on standard output, and flushes.
void print_json(const Json& value);

/// Throws UsageError unless the line is one JSON object, nested 16 deep at most.
[[nodiscard]] Json parse_object(std::string_view line);

} // namespace jvs
