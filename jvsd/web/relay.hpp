// Carries requests and events between browsers and the control socket. Any thread may use it.
#pragma once

#include "jvsd/web/peer.hpp"
#include "program/control_client.hpp"

#include <functional>
#include <map>
#include <mutex>

namespace jvsd::web {

/// A page that is open in a browser: its stream of events, and the switches that it holds down.
/// Each is a control connection, so the daemon releases the switches when the page is destroyed.
class OpenPage {
public:
    /// A phone that leaves the network closes nothing, so a page must keep making requests.
    static constexpr std::chrono::seconds longest_silence{4};

    OpenPage(const os::Path& socket, bool with_traffic);

    [[nodiscard]] const std::string& id() const noexcept { return id_; }
    void note_request() noexcept { last_heard_ = os::now(); }

    /// Makes a request on the connection that holds the switches.
    Json hold(const Json& request);

    /// Passes on what the daemon sends, until the page closes or falls silent, or `write` fails.
    void stream(const Peer& peer, const std::function<bool(std::string_view)>& write) const;

private:
    std::string id_;
    std::atomic<Peer::Duration> last_heard_ = os::now();
    os::Descriptor events_;
    std::mutex holder_mutex_;
    ControlClient holder_;
};

class Relay {
public:
    static constexpr std::size_t max_pages = 16;

    explicit Relay(os::Path socket) : socket_(std::move(socket)) {}

    /// The daemon's answer to an allowed request, as a line of JSON. `page_id` may be empty.
    /// Throws Refusal, or the daemon's own error.
    [[nodiscard]] std::string call(std::string_view body, const std::string& page_id);

    /// The page lasts while the result is held. Throws Refusal if there are too many.
    [[nodiscard]] std::shared_ptr<OpenPage> open_page(std::string_view body);

private:
    std::shared_ptr<OpenPage> find_page(const std::string& id);

    os::Path socket_;
    std::mutex pages_mutex_;
    std::map<std::string, std::weak_ptr<OpenPage>> pages_;
};

/// A refusal as the control socket words it, for the file that includes httplib and so no JSON library.
[[nodiscard]] std::string refusal_line(const std::exception& why);

} // namespace jvsd::web
