#pragma once

#include <jvs/error.hpp>

#include <cerrno>
#include <chrono>
#include <string>
#include <utility>

namespace jvs::os {

/// Owns a file descriptor.
class Descriptor {
public:
    Descriptor() = default;
    explicit Descriptor(int fd) noexcept : fd_(fd) {}
    Descriptor(Descriptor&& other) noexcept : fd_(std::exchange(other.fd_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(fd_, other.fd_);
        return *this;
    }
    ~Descriptor();

    [[nodiscard]] int get() const noexcept { return fd_; }
    explicit operator bool() const noexcept { return fd_ >= 0; }

private:
    int fd_ = -1;
};

/// A failed system call: "what: No such file or directory".
class SystemError : public Error {
public:
    explicit SystemError(const std::string& what, int code = errno);
    [[nodiscard]] int code() const noexcept { return code_; }

private:
    int code_;
};

/// Waits for poll events on one descriptor, and returns those that came: 0 on a timeout.
short wait_for(int fd, short events, std::chrono::nanoseconds timeout) noexcept;

/// The monotonic clock.
[[nodiscard]] std::chrono::nanoseconds now() noexcept;

[[nodiscard]] timespec to_timespec(std::chrono::nanoseconds time) noexcept;

} // namespace jvs::os
