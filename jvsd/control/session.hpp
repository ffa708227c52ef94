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

    class Owner {
    public:
        virtual ~Owner() = default;
        virtual void serve(std::string_view line, Session& session) = 0;
        /// A session holds more than a little.
        virtual void on_growth() = 0;
        virtual void on_closed(Session& session) = 0;
    };

    Session(os::EventLoop& loop, os::Descriptor socket, Owner& owner);

    /// One of these two ends each request, at once or later. A result without "ok" is a success.
    void answer(Json result);
    void refuse(const std::exception& why);

    /// Sends a line of a stream.
    void send(std::string_view line);

    /// The memory taken by what it has sent and not been served, and by what it has not read.
    [[nodiscard]] std::size_t held() const noexcept { return inbox_.capacity() + outbox_.capacity(); }
    void close();

    /// Something of the caller's that is destroyed when the client goes, kept under a name.
    [[nodiscard]] std::any& attachment(const std::string& name) { return attachments_[name]; }

private:
    void on_ready(std::uint32_t events);
    void receive();
    void serve_lines();

    void flush();

    os::EventLoop* loop_;
    os::Descriptor socket_;
    Owner* owner_;
    std::string inbox_;
    std::string outbox_;
    bool awaiting_answer_ = false;
    bool serving_ = false;
    bool input_ended_ = false;
    std::map<std::string, std::any> attachments_;
    std::optional<os::Watch> watch_;
};

} // namespace jvsd
