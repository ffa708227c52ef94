// Requests and refusals, as the control socket and the web server both read and word them.
#pragma once

#include "program/json.hpp"

#include <exception>

namespace jvs {

/// parse_object() for a line that anyone may have sent. Throws UsageError past 1,024 values.
[[nodiscard]] Json parse_request(std::string_view line);

/// Whether the request was at fault: a UsageError, or a field that is missing or of the wrong type.
[[nodiscard]] bool is_usage_error(const std::exception& error) noexcept;

/// The answer to a request that failed.
[[nodiscard]] Json refusal(const std::exception& why);

} // namespace jvs
