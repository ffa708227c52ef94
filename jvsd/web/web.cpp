// The --web flag. docs/web.md is its manual.
#include "jvsd/daemon.hpp"

#include "jvsd/web/http.hpp"
#include "jvsd/web/reception.hpp"
#include "jvsd/web/token.hpp"
#include "program/log.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::web {
namespace {

constexpr std::uint16_t default_port = 8573;

Address read_address(const profile::Value& value) {
    const std::string given(text::trim(value.text()));
    std::optional<Address> address =
        Address::parse(text::parse_integer(given) ? "127.0.0.1:" + given : given);
    if (!address)
        value.fail("'" + given +
                   "' is not an address; give 127.0.0.1:8573 for this machine alone, or "
                   "0.0.0.0:8573 for its network too");
    address->port = address->port.value_or(default_port);
    return *address;
}

std::string url_of(Address bound) {
    if (bound.is_wildcard())
        bound.host = machine_name() + ".local";
    return "http://" + bound.text() + "/";
}

class WebServer final : public Service {
public:
    WebServer(Daemon& daemon, const Address& address, os::Descriptor listener)
        : bound_(Address::of_socket(listener.get())),
          token_file_(bound_.is_loopback() ? os::Path() : daemon.state_folder / "web-token"),
          guard_(address, token_file_.empty() ? "" : load_token(token_file_)), relay_(daemon.socket),
          reception_(std::move(listener), [this](Peer& peer) { serve_http(peer, guard_, relay_); }),
          on_status_(daemon.status_wanted.connect([this](Json& status) { describe(status); })) {
        log::info("the web page is at {}", directions());
    }

private:
    /// Never the token itself: a log has more readers than its file.
    [[nodiscard]] std::string directions() const {
        return url_of(bound_) + (token_file_.empty() ? "" : ", and its token is in " + token_file_.string());
    }

    void describe(Json& status) const {
        status["web"] = {{"url", url_of(bound_)},
                         {"port", bound_.port.value_or(0)},
                         {"token_file", token_file_.empty() ? Json() : Json(token_file_.string())}};
        status["summary"].push_back(Json::array({"web page", directions()}));
    }

    Address bound_;
    os::Path token_file_; ///< Empty if none is needed.
    Guard guard_;
    Relay relay_;
    Reception reception_;
    Connection on_status_;
};

std::unique_ptr<Service> start(Daemon& daemon) {
    const profile::Value* value = daemon.settings.find("web");
    if (!value)
        return nullptr;
    const Address address = read_address(*value);
    return std::make_unique<WebServer>(daemon, address, listen_at(address));
}

const Feature feature("web",
                      {{"web", "ADDR",
                        "Serve the web page, as at 127.0.0.1:8573; any address but loopback needs a token"}},
                      start);

} // namespace
} // namespace jvsd::web
