#pragma once

#include "linux/event_loop.hpp"

#include <thread>

namespace jvsd {

using namespace jvs;

/// A thread for work that waits for a disk, so that neither the bus nor the main loop does.
/// Whoever owns one calls stop() before destroying anything that its tasks use.
class Worker {
public:
    explicit Worker(os::EventLoop& main_loop) noexcept : main_loop_(&main_loop) {}
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker() { stop(); }

    void start(const char* name);
    /// Runs the tasks that were posted, and waits for the thread to end.
    void stop();

    /// From the worker: has the main thread call `task`, unless the worker is destroyed first.
    void tell(std::function<void()> task) const;

    /// Its tasks, watches and timers, none of which may throw.
    os::EventLoop loop;

private:
    os::EventLoop* main_loop_;
    std::shared_ptr<bool> alive_ = std::make_shared<bool>(true);
    std::thread thread_;
};

} // namespace jvsd
