#include "jvsd/web/guard.hpp"

#include "jvsd/web/refusal.hpp"
#include "jvsd/web/token.hpp"
#include "text/text.hpp"

#include <algorithm>

namespace jvsd::web {

Guard::Guard(const Address& address, std::string token) : names_{address.host}, token_(std::move(token)) {
    // Anyone on the network can answer for these two names, so they are safe only behind a token.
    if (!token_.empty())
        names_.insert(names_.end(), {machine_name(), machine_name() + ".local"});
}

void Guard::check_host(const std::string& host, const Address& reached) const {
    const std::optional<Address> named = Address::parse(host);
    if (!named || !(named->is_loopback() || named->host == reached.host ||
                    std::ranges::find(names_, named->host) != names_.end()))
        throw Refusal(HttpStatus::forbidden,
                      "the Host header does not name this machine; open http://" + reached.text() + "/");
}

void Guard::check_origin(const std::string& origin, const std::string& host) {
    if (text::lower(origin) != "http://" + text::lower(host))
        throw Refusal(HttpStatus::forbidden, "the Origin header names another site; use jvsd's own page");
}

void Guard::check_token(std::string_view authorization) const {
    constexpr std::string_view scheme = "bearer ";
    if (token_.empty())
        return;
    if (text::lower(authorization.substr(0, scheme.size())) != scheme ||
        !is_same_token(authorization.substr(scheme.size()), token_))
        throw Refusal(HttpStatus::unauthorized,
                      "the token is missing or wrong; 'jvsctl status' names the file that holds it");
}

} // namespace jvsd::web
