#include "jvsd/web/http.hpp"

#include "jvsd/web/page_files.hpp"
#include "jvsd/web/refusal.hpp"
#include "program/control_lines.hpp"
#include "text/text.hpp"

#include <httplib.h>

namespace jvsd::web {
namespace {

using httplib::Request;
using httplib::Response;

const std::string request_route = "/api/request";
const std::string events_route = "/api/events";
const std::string json_type = "application/json";

// The policy is the second line of defence for text from the bus: no script but our files can run, and
// no string can become markup.
const httplib::Headers standing_headers{
    {"Content-Security-Policy",
     "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
     "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"Cache-Control", "no-store"},
};

const std::map<os::Path, std::string> type_of_extension{
    {".html", "text/html; charset=utf-8"},
    {".css", "text/css; charset=utf-8"},
    {".js", "text/javascript; charset=utf-8"},
    {".svg", "image/svg+xml"},
};

/// A Peer as httplib reads it. Releases differ in which of these functions they declare, so none
/// can be marked `override`.
// NOLINTBEGIN(modernize-use-override)
class PeerStream final : public httplib::Stream {
public:
    explicit PeerStream(Peer& peer) noexcept : peer_(&peer) {}

    ssize_t read(char* bytes, std::size_t size) {
        const std::size_t count = peer_->read({bytes, size});
        return count != 0 ? static_cast<ssize_t>(count) : -1;
    }
    ssize_t write(const char* bytes, std::size_t size) {
        return peer_->write({bytes, size}) ? static_cast<ssize_t>(size) : -1;
    }
    socket_t socket() const { return peer_->fd(); }

    // Reading and writing do their own waiting, and we have no use for the rest.
    bool is_readable() const { return true; }
    bool is_writable() const { return true; }
    bool wait_readable() const { return true; }
    bool wait_writable() const { return true; }
    void get_remote_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
    void get_local_ip_and_port(std::string& /*ip*/, int& /*port*/) const {}
    time_t duration() const { return 0; }

private:
    Peer* peer_;
};
// NOLINTEND(modernize-use-override)

/// httplib's parser and router, over one connection of ours.
class Conversation final : public httplib::Server {
public:
    Conversation(Peer& peer, const Guard& guard, Relay& relay)
        : peer_(&peer), guard_(&guard), relay_(&relay), reached_(Address::of_socket(peer.fd())) {
        svr_sock_ = peer.fd(); // without one, it takes itself to be stopping and ends every stream
        set_default_headers(standing_headers);
        set_keep_alive_timeout(Peer::patience.count());
        set_pre_routing_handler([this](const Request& request, Response& response) {
            return route(request, response) ? HandlerResponse::Handled : HandlerResponse::Unhandled;
        });
        Post(request_route, [this](const Request& request, Response& response) { call(request, response); });
        Post(events_route, [this](const Request& request, Response& response) { follow(request, response); });
        set_exception_handler([](const Request&, Response& response, const std::exception_ptr& error) {
            refuse(error, response);
        });
        set_post_routing_handler([this](const Request&, Response& response) {
            if (!in_step_) {
                response.headers.erase("Keep-Alive");
                response.headers.erase("Connection");
                response.set_header("Connection", "close");
            }
        });
    }

    void run() {
        PeerStream stream(*peer_);
        bool closed = false;
        bool served = false;
        do {
            peer_->expect_request();
            routed_ = in_step_ = false;
            served = serve_one(*this, stream, closed);
        } while (served && !closed && in_step_);
        if (!served && !routed_ && peer_->allowance_is_spent()) // httplib saw no end to the first line
            std::ignore =
                peer_->write("HTTP/1.1 414 URI Too Long\r\nContent-Length: 0\r\nConnection: close\r\n\r\n");
    }

private:
    /// A template, so that only the call which this release of httplib has is compiled.
    template <typename Self>
    static bool serve_one(Self& self, httplib::Stream& stream, bool& closed) {
        // Ranges and compression would each let a small request cost much memory or time.
        const std::function<void(Request&)> simplify = [](Request& request) {
            request.ranges.clear();
            request.headers.erase("Accept-Encoding");
        };
        if constexpr (requires { self.process_request(stream, false, closed, simplify); })
            return self.process_request(stream, false, closed, simplify);
        else
            return self.process_request(stream, "", 0, "", 0, false, closed, simplify);
    }

    /// Judges a request by its head, before any of its body is read. Returns whether it is answered.
    bool route(const Request& request, Response& response) {
        routed_ = true;
        const std::string host =
            request.get_header_value_count("Host") == 1 ? request.get_header_value("Host") : "";
        guard_->check_host(host, reached_);
        if (request.has_header("Origin"))
            Guard::check_origin(request.get_header_value("Origin"), host);
        if (request.path != request_route && request.path != events_route) {
            send_file(request, response);
            return true;
        }
        guard_->check_token(request.get_header_value("Authorization"));
        peer_->expect_body(body_size(request));
        return false;
    }

    static std::size_t body_size(const Request& request) {
        if (request.method != "POST")
            throw Refusal(HttpStatus::method_not_allowed, "send this with POST");
        // No other site's page can send this type without asking first, which we never grant.
        if (!request.get_header_value("Content-Type").starts_with(json_type) ||
            request.has_header("Content-Encoding"))
            throw Refusal(HttpStatus::unsupported_type, "send plain JSON, with Content-Type: " + json_type);
        const auto size = text::parse_integer(request.get_header_value("Content-Length"));
        if (!size || *size < 0 || request.has_header("Transfer-Encoding"))
            throw Refusal(HttpStatus::length_required, "send the request whole, with a Content-Length");
        if (std::cmp_greater(*size, max_body_size))
            throw Refusal(HttpStatus::too_large,
                          "a request is at most " + std::to_string(max_body_size >> 10) + " KiB long");
        return static_cast<std::size_t>(*size);
    }

    void send_file(const Request& request, Response& response) {
        const std::string path = request.path == "/" ? "/index.html" : request.path;
        const auto file = std::ranges::find(page_files(), path, &PageFile::path);
        if (file == page_files().end())
            throw Refusal(HttpStatus::not_found, "there is no such page; start at /");
        if (request.method != "GET" && request.method != "HEAD")
            throw Refusal(HttpStatus::method_not_allowed, "fetch this with GET");
        response.set_content(file->contents.data(), file->contents.size(),
                             type_of_extension.at(os::Path(path).extension()));
        in_step_ = !request.has_header("Content-Length") && !request.has_header("Transfer-Encoding");
    }

    void call(const Request& request, Response& response) {
        const Peer::Busy busy(*peer_);
        in_step_ = true;
        response.set_content(relay_->call(request.body, request.get_header_value("Jvsd-Page")), json_type);
    }

    void follow(const Request& request, Response& response) {
        const auto busy = std::make_shared<Peer::Busy>(*peer_);
        response.set_chunked_content_provider(
            "application/x-ndjson",
            [this, busy, page = relay_->open_page(request.body)](std::size_t, httplib::DataSink& sink) {
                page->stream(*peer_,
                             [&](std::string_view lines) { return sink.write(lines.data(), lines.size()); });
                sink.done();
                return true;
            });
    }

    static void refuse(const std::exception_ptr& thrown, Response& response) {
        try {
            std::rethrow_exception(thrown);
        } catch (const std::exception& error) {
            HttpStatus status = is_usage_error(error) ? HttpStatus::bad_request : HttpStatus::conflict;
            if (const auto* refusal = dynamic_cast<const Refusal*>(&error))
                status = refusal->status();
            if (status == HttpStatus::unauthorized)
                response.set_header("WWW-Authenticate", "Bearer");
            response.status = static_cast<int>(status);
            response.set_content(refusal_line(error), json_type);
        }
    }

    Peer* peer_;
    const Guard* guard_;
    Relay* relay_;
    Address reached_;
    bool routed_ = false;
    /// The request was read to its end, so what follows is another, and not a body posing as one.
    bool in_step_ = false;
};

} // namespace

void serve_http(Peer& peer, const Guard& guard, Relay& relay) {
    Conversation(peer, guard, relay).run();
}

} // namespace jvsd::web
