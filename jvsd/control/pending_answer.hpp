#pragma once

#include "jvsd/control/session.hpp"

namespace jvsd {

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
    void deliver(Json answer) const;

    os::EventLoop* main_loop_ = nullptr;
    std::weak_ptr<Session> session_;
};

} // namespace jvsd
