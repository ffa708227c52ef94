#pragma once

#include "jvsd/control/session.hpp"

#include <thread>

namespace jvsd {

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

/// A control request that a worker will answer. Any thread may use it; a client that has gone hears nothing.
class PendingAnswer {
public:
    /// For work that nobody asked for over the socket: a failure goes to the log.
    PendingAnswer() = default;
    PendingAnswer(os::EventLoop& main_loop, Session& session)
        : main_loop_(&main_loop), session_(session.weak_from_this()) {}

    void succeed() const;
    void refuse(const std::exception& why) const;
    /// Answers with what `work` returns or throws.
    void answer_with(const std::function<Json()>& work) const;

private:
    os::EventLoop* main_loop_ = nullptr;
    std::weak_ptr<Session> session_;
};

} // namespace jvsd
