#pragma once

#include <jvs/error.hpp>

#include <cstdint>

namespace jvsd::web {

using namespace jvs;

enum class HttpStatus : std::uint16_t {
    bad_request = 400,
    unauthorized = 401,
    forbidden = 403,
    not_found = 404,
    method_not_allowed = 405,
    conflict = 409,
    gone = 410,
    length_required = 411,
    too_large = 413,
    unsupported_type = 415,
    unavailable = 503,
};

/// A request that the web server itself turns down.
class Refusal : public Error {
public:
    Refusal(HttpStatus status, const std::string& why) : Error(why), status_(status) {}
    [[nodiscard]] HttpStatus status() const noexcept { return status_; }

private:
    HttpStatus status_;
};

} // namespace jvsd::web
