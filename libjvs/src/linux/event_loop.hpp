#pragma once

#include "linux/descriptor.hpp"

#include <functional>
#include <initializer_list>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

namespace jvs::os {

/// An eventfd: one thread rings, and another finds the descriptor readable.
class Doorbell {
public:
    Doorbell();

    /// Never blocks or allocates.
    void ring() const noexcept;
    void clear() const noexcept;
    [[nodiscard]] int fd() const noexcept { return fd_.get(); }

private:
    Descriptor fd_;
};

/// Runs callbacks on one thread as descriptors become ready. It sleeps while none does.
class EventLoop {
public:
    EventLoop();

    /// Returns after stop(). An exception from a callback ends it too.
    void run();
    void stop() noexcept { running_ = false; }

    /// Has the loop's thread call `task`. This alone may be called from any thread.
    void post(std::function<void()> task);

private:
    friend class Watch;
    using Callback = std::function<void(std::uint32_t events)>;

    void run_posted();

    Descriptor epoll_;
    std::map<std::uint64_t, std::shared_ptr<Callback>> callbacks_;
    std::uint64_t last_id_ = 0;
    bool running_ = true;
    Doorbell posted_bell_;
    std::mutex posted_mutex_;
    std::vector<std::function<void()>> posted_;
};

/// Calls back while a descriptor is readable or has hung up. Destroy it before closing the
/// descriptor; its own callback may do so.
class Watch {
public:
    Watch(EventLoop& loop, int fd, std::function<void(std::uint32_t events)> callback);
    Watch(const Watch&) = delete;
    Watch& operator=(const Watch&) = delete;
    ~Watch();

    /// Chooses other epoll events than EPOLLIN.
    void want(std::uint32_t events);

private:
    EventLoop* loop_;
    int fd_;
    std::uint64_t id_;
};

/// Calls back once, some time after start().
class Timer {
public:
    Timer(EventLoop& loop, std::function<void()> callback);

    /// Replaces any earlier deadline.
    void start(std::chrono::nanoseconds delay) noexcept;
    void cancel() noexcept;
    [[nodiscard]] bool running() const noexcept { return running_; }

private:
    Descriptor fd_;
    bool running_ = false;
    Watch watch_;
};

/// Turns signals into callbacks. Make it before any thread, so that they all inherit its mask.
class SignalWatch {
public:
    SignalWatch(EventLoop& loop, std::initializer_list<int> signals, std::function<void(int)> callback);

private:
    Descriptor fd_;
    Watch watch_;
};

} // namespace jvs::os
