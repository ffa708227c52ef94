#include "jvsd/bus/blocking_read.hpp"

#include <csignal>

#include <fcntl.h>
#include <unistd.h>

namespace jvsd {
namespace {

/// Ignored by default, and debuggers let it pass.
constexpr int wake_signal = SIGURG;

} // namespace

void BlockingRead::prepare() noexcept {
    reader_ = ::pthread_self();
    struct sigaction action {};
    action.sa_handler = [](int) {};
    action.sa_flags = SA_RESTART; // so that a late one fails no other call
    ::sigaction(wake_signal, &action, nullptr);
    ::sigaddset(&action.sa_mask, wake_signal);
    ::pthread_sigmask(SIG_UNBLOCK, &action.sa_mask, nullptr);
}

Bytes BlockingRead::sleep_in(int fd, std::span<std::uint8_t> buffer) noexcept {
    if (const ssize_t size = ::read(fd, buffer.data(), buffer.size()); size > 0)
        return buffer.first(size);
    ::fcntl(fd, F_SETFL, 0);
    return {};
}

void BlockingRead::interrupt() const noexcept {
    if (const int fd = sleeping_in_; fd >= 0) {
        ::fcntl(fd, F_SETFL, O_NONBLOCK);
        ::pthread_kill(reader_, wake_signal);
    }
}

} // namespace jvsd
