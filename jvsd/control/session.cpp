#include "jvsd/control/session.hpp"

#include "program/control_lines.hpp"

#include <nlohmann/json.hpp>

#include <sys/epoll.h>
#include <sys/socket.h>

namespace jvsd {
namespace {

/// Then the loop's other work has a turn, so that a flood delays neither controllers nor other clients.
constexpr int requests_a_turn = 4;

/// A buffer that grew beyond this gives its room back once it is empty.
constexpr std::size_t small_buffer = 16 << 10;

} // namespace

Session::Session(os::EventLoop& loop, os::Descriptor socket, Owner& owner)
    : loop_(&loop), socket_(std::move(socket)), owner_(&owner) {
    watch_.emplace(loop, socket_.get(), [this](std::uint32_t events) { on_ready(events); });
}

void Session::on_ready(std::uint32_t events) {
    if (serving_) // its next turn is coming
        return flush();
    if ((events & EPOLLIN) != 0 && !input_ended_)
        receive();
    else if ((events & (EPOLLHUP | EPOLLERR)) != 0)
        close();
    serve_lines();
}

void Session::receive() {
    std::array<char, 4096> buffer;
    const ssize_t size = ::recv(socket_.get(), buffer.data(), buffer.size(), 0);
    if (size > 0) {
        inbox_.append(buffer.data(), size);
        if (held() > small_buffer)
            owner_->on_growth();
    } else if (size == 0 || errno != EAGAIN) {
        input_ended_ = true; // it may still be reading, as `echo ... | socat` does
        if (!inbox_.empty())
            inbox_ += '\n';
    }
}

void Session::serve_lines() {
    serving_ = true;
    for (int served = 0; watch_ && !awaiting_answer_; ++served) {
        const std::size_t end = inbox_.find('\n');
        if (std::min(end, inbox_.size()) > max_request_size) {
            refuse(UsageError("a request is at most 1 MiB long"));
            close();
        }
        if (end == std::string::npos || !watch_)
            break;
        if (served == requests_a_turn) {
            loop_->post([self = weak_from_this()] {
                if (const auto session = self.lock())
                    session->serve_lines();
            });
            return;
        }
        const std::string line = inbox_.substr(0, end);
        inbox_.erase(0, end + 1);
        awaiting_answer_ = true;
        owner_->serve(line, *this);
    }
    serving_ = false;
    flush();
}

void Session::refuse(const std::exception& why) {
    answer(refusal(why));
}

void Session::answer(Json result) {
    result.emplace("ok", true);
    awaiting_answer_ = false;
    send(to_line(result));
    if (!serving_)
        serve_lines();
}

void Session::send(std::string_view line) {
    if (outbox_.size() > max_backlog)
        close();
    if (!watch_)
        return;
    const bool was_blocked = !outbox_.empty();
    outbox_.append(line).push_back('\n');
    if (!was_blocked)
        flush();
    if (held() > small_buffer)
        owner_->on_growth();
}

void Session::flush() {
    if (!watch_)
        return;
    if (!outbox_.empty()) {
        const ssize_t size = ::send(socket_.get(), outbox_.data(), outbox_.size(), MSG_NOSIGNAL);
        if (size < 0 && errno != EAGAIN)
            outbox_.clear(); // it has stopped reading; what it sent still counts
        outbox_.erase(0, std::max<ssize_t>(size, 0));
    }
    for (std::string* buffer : {&inbox_, &outbox_})
        if (buffer->empty() && buffer->capacity() > small_buffer)
            buffer->shrink_to_fit();
    if (input_ended_ && !awaiting_answer_ && inbox_.empty() && outbox_.empty() && attachments_.empty())
        return close();
    watch_->want((input_ended_ || awaiting_answer_ ? 0U : EPOLLIN) | (outbox_.empty() ? 0U : EPOLLOUT));
}

void Session::close() {
    if (!watch_)
        return;
    watch_.reset();
    std::string().swap(inbox_);
    std::string().swap(outbox_);
    // Later, because whoever called may be in the middle of using this session.
    loop_->post([self = weak_from_this()] {
        if (const auto session = self.lock())
            session->owner_->on_closed(*session);
    });
}

} // namespace jvsd
