#include "jvsd/web/peer.hpp"

#include <algorithm>

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>

namespace jvsd::web {

Peer::Peer(os::Descriptor socket) noexcept : socket_(std::move(socket)) {
    // An answer's head and body are two writes, and the second must not wait for an acknowledgement.
    const int yes = 1;
    ::setsockopt(fd(), IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
}

void Peer::expect_request() noexcept {
    since_ = os::now();
    deadline_ = os::now() + patience;
    allowance_ = max_head_size;
}

bool Peer::receive() noexcept {
    if (os::now() >= deadline_ || os::wait_for(fd(), POLLIN, deadline_ - os::now()) == 0)
        return false;
    const ssize_t size = ::recv(fd(), buffer_.data(), buffer_.size(), MSG_DONTWAIT);
    unread_ = {buffer_.data(), static_cast<std::size_t>(std::max<ssize_t>(size, 0))};
    return size > 0;
}

std::size_t Peer::read(std::span<char> buffer) noexcept {
    if (allowance_ == 0 || (unread_.empty() && !receive()))
        return 0;
    const std::size_t size = unread_.copy(buffer.data(), std::min(buffer.size(), allowance_));
    unread_.remove_prefix(size);
    allowance_ -= size;
    return size;
}

bool Peer::write(std::string_view bytes) const noexcept {
    const Duration deadline = os::now() + patience;
    while (!bytes.empty()) {
        const ssize_t size = ::send(fd(), bytes.data(), bytes.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
        if (size >= 0)
            bytes.remove_prefix(size);
        else if (errno != EAGAIN || os::wait_for(fd(), POLLOUT, deadline - os::now()) == 0)
            return false;
    }
    return true;
}

void Peer::part() noexcept {
    ::shutdown(fd(), SHUT_WR);
    deadline_ = os::now() + std::chrono::seconds(1);
    while (receive()) {
    }
}

Peer::Busy::Busy(Peer& peer) : peer_(&peer) {
    if (State expected = State::waiting; !peer.state_.compare_exchange_strong(expected, State::busy))
        throw Error("the connection was closed to make room for another");
}

std::optional<Peer::Duration> Peer::waiting_since() const noexcept {
    return state_ == State::waiting ? std::optional(since_.load()) : std::nullopt;
}

bool Peer::evict() noexcept {
    if (State expected = State::waiting; !state_.compare_exchange_strong(expected, State::evicted))
        return false;
    hang_up();
    return true;
}

void Peer::hang_up() const noexcept {
    ::shutdown(fd(), SHUT_RDWR);
}

} // namespace jvsd::web
