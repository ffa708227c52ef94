#pragma once

#include "jvsd/control/audience.hpp"
#include "jvsd/signal.hpp"
#include "linux/unix_socket.hpp"

namespace jvsd {

/// The control socket: the only way into a running daemon. docs/control.md is its manual.
class Control final : Session::Owner {
public:
    static constexpr std::size_t max_clients = 64;
    /// When the clients together hold more than this, the one that holds most is dropped.
    static constexpr std::size_t max_held = 32 << 20;

    /// Returns the answer's fields, or nothing if it will call Session::answer or refuse itself.
    /// An exception is sent to the client as a refusal.
    using Handler = std::function<std::optional<Json>(const Json& request, Session& session)>;

    explicit Control(os::EventLoop& loop);

    void listen(const os::Path& socket);
    /// Drops every client and stops listening.
    void close();

    /// Serves a request for as long as the connection is held.
    [[nodiscard]] Connection handle(const std::string& name, Handler handler);

    /// Tells the clients that asked for `events`. The object's "event" says what kind it is.
    void publish(const Json& event) const { followers_.send(event); }

private:
    void accept();
    void serve(std::string_view line, Session& session) override;
    void on_growth() override;
    void on_closed(Session& session) override;

    os::EventLoop* loop_;
    std::map<std::string, std::weak_ptr<Handler>> handlers_;
    std::vector<std::shared_ptr<Session>> sessions_;
    Audience followers_;
    Connection events_request_;
    std::optional<os::UnixListener> listener_;
    std::optional<os::Watch> watch_;
};

} // namespace jvsd
