#pragma once

#include "linux/event_loop.hpp"
#include "program/json.hpp"

#include <any>

namespace jvsd {

using namespace jvs;

/// One client of the control socket: lines of JSON in and out. Its requests are served one at a
/// time, and it never makes the daemon wait.
class Session : public std::enable_shared_from_this<Session> {
public:
    static constexpr std::size_t max_request_size = 1 << 20;
    /// A client that leaves this much unread is dropped.
    static constexpr std::size_t max_backlog = 4 << 20;

    using Serve = std::function<void(std::string_view line, Session&)>;
    using Closed = std::function<void(Session&)>;

    Session(os::EventLoop& loop, os::Descriptor socket, Serve serve, Closed closed);

    /// One of these two ends each request, at once or later.
    void answer(Json result);
    void refuse(const std::exception& why);

    /// Sends a line of a stream.
    void send(std::string_view line);

    /// Something of the caller's that is destroyed when the client goes, kept under a name.
    [[nodiscard]] std::any& attachment(const std::string& name) { return attachments_[name]; }

private:
    void on_ready(std::uint32_t events);
    void receive();
    void serve_lines();
    void finish(const Json& answer);
    void flush();
    void close();

    os::EventLoop* loop_;
    os::Descriptor socket_;
    Serve serve_;
    Closed closed_;
    std::string inbox_;
    std::string outbox_;
    bool awaiting_answer_ = false;
    bool serving_ = false;
    bool input_ended_ = false;
    std::map<std::string, std::any> attachments_;
    std::optional<os::Watch> watch_;
};

/// The clients that follow one stream.
class Audience {
public:
    void add(Session& session);
    [[nodiscard]] bool empty() const noexcept;
    void send(const Json& value) const;

private:
    std::vector<std::weak_ptr<Session>> sessions_;
};

} // namespace jvsd
