#include "linux/descriptor.hpp"

#include <algorithm>
#include <system_error>

#include <poll.h>
#include <unistd.h>

namespace jvs::os {

Descriptor::~Descriptor() {
    const int saved = errno;
    if (fd_ >= 0)
        ::close(fd_);
    errno = saved;
}

SystemError::SystemError(const std::string& what, int code)
    : Error(what + ": " + std::generic_category().message(code)), code_(code) {}

short wait_for(int fd, short events, std::chrono::nanoseconds timeout) noexcept {
    const auto deadline = now() + timeout;
    pollfd entry{fd, events, 0};
    for (;;) {
        const timespec left = to_timespec(deadline - now());
        if (::ppoll(&entry, 1, &left, nullptr) >= 0 || errno != EINTR)
            return entry.revents;
    }
}

std::chrono::nanoseconds now() noexcept {
    return std::chrono::steady_clock::now().time_since_epoch();
}

timespec to_timespec(std::chrono::nanoseconds time) noexcept {
    const auto count = std::max<std::int64_t>(time.count(), 0);
    return {static_cast<time_t>(count / 1'000'000'000), static_cast<long>(count % 1'000'000'000)};
}

} // namespace jvs::os
