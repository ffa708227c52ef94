#include "jvsd/bus/bus_thread.hpp"

#include <poll.h>
#include <pthread.h>

namespace jvsd {

BusThread::BusThread(os::EventLoop& loop, std::function<void(const Notice&)> on_notice)
    : on_notice_(std::move(on_notice)),
      notice_watch_(loop, notice_bell_.fd(), [this](std::uint32_t) { deliver_notices(); }) {
    ::sem_init(&job_done_, 0, 0);
    thread_ = std::thread([this] { serve(); });
    ::pthread_setname_np(thread_.native_handle(), "jvsd-bus");
}

BusThread::~BusThread() {
    run([this](Responder&) { stopping_ = true; });
    thread_.join();
    ::sem_destroy(&job_done_);
}

bool BusThread::make_realtime(int priority) {
    const sched_param parameters{priority};
    return ::pthread_setschedparam(thread_.native_handle(), SCHED_FIFO, &parameters) == 0;
}

void BusThread::submit(Trampoline job, void* context) {
    const std::scoped_lock lock(submit_mutex_);
    job_context_ = context;
    job_ = job;
    job_bell_.ring();
    blocking_read_.interrupt();
    while (::sem_wait(&job_done_) != 0) {
    }
}

void BusThread::report(const Device& device, const Event& event) noexcept {
    if (witness_)
        witness_->witness(device, event);
    if (!events_.push({Notice::Kind::event, &device, event}))
        overflowed_ = true;
    has_news_ = true;
}

void BusThread::serve() noexcept {
    blocking_read_.prepare();
    std::array<std::uint8_t, 2 * max_wire_size> buffer;
    while (!stopping_) {
        if (!serve_from_read(buffer))
            serve_from_poll(buffer);
        if (const std::uint32_t baud = responder_.baud();
            std::exchange(witnessed_baud_, baud) != baud && witness_)
            witness_->witness_speed(baud);
        if (std::exchange(has_news_, false))
            notice_bell_.ring();
    }
}

/// The quicker way, while only the port is waited for. Returns false if it brought nothing.
bool BusThread::serve_from_read(std::span<std::uint8_t> buffer) noexcept {
    const Line* line = responder_.line();
    if (!line || !line->reader || responder_.deadline())
        return false;
    const Bytes received =
        blocking_read_.read(line->reader.get(), buffer, [this] { return job_.load() != nullptr; });
    take(received);
    return !received.empty();
}

void BusThread::serve_from_poll(std::span<std::uint8_t> buffer) noexcept {
    Line* const line = responder_.line();
    std::array<pollfd, 2> ready{{{line ? line->port->fd() : -1, POLLIN, 0}, {job_bell_.fd(), POLLIN, 0}}};
    const std::optional<Duration> deadline = responder_.deadline();
    const timespec timeout = deadline ? os::to_timespec(*deadline - os::now()) : timespec{};
    if (::ppoll(ready.data(), ready.size(), deadline ? &timeout : nullptr, nullptr) == 0)
        responder_.wake();
    if (line && ready[0].revents != 0)
        take(line->port->read(buffer));
    if (ready[1].revents != 0)
        run_job();
}

void BusThread::take(std::optional<Bytes> received) noexcept {
    if (!received) {
        responder_.set_line(nullptr);
        port_lost_ = has_news_ = true;
    } else if (!received->empty()) {
        if (inbox_)
            inbox_->drain();
        responder_.serve(*received);
    }
}

void BusThread::run_job() noexcept {
    job_bell_.clear();
    if (const Trampoline job = job_.exchange(nullptr, std::memory_order_acquire)) {
        if (inbox_)
            inbox_->drain();
        job(job_context_, responder_);
        ::sem_post(&job_done_);
    }
}

void BusThread::deliver_notices() {
    notice_bell_.clear();
    // A bounded batch, so that a host which never lets up cannot starve the rest of the loop.
    for (int count = 0; count < 1024; ++count) {
        if (const auto notice = events_.pop()) {
            on_notice_(*notice);
            continue;
        }
        if (overflowed_.exchange(false))
            on_notice_({Notice::Kind::overflow});
        if (port_lost_.exchange(false))
            on_notice_({Notice::Kind::port_lost});
        return;
    }
    notice_bell_.ring();
}

} // namespace jvsd
