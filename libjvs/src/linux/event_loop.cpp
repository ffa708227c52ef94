#include "linux/event_loop.hpp"

#include <array>
#include <csignal>
#include <span>

#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/signalfd.h>
#include <sys/timerfd.h>
#include <unistd.h>

namespace jvs::os {
namespace {

constexpr std::uint64_t posted_id = 0;

Descriptor checked(int fd, const char* what) {
    if (fd < 0)
        throw SystemError(std::string("cannot make ") + what);
    return Descriptor(fd);
}

bool control(const Descriptor& epoll, int operation, int fd, std::uint32_t events, std::uint64_t id) {
    epoll_event event{events, {.u64 = id}};
    return ::epoll_ctl(epoll.get(), operation, fd, &event) == 0;
}

Descriptor block_signals(std::initializer_list<int> signals) {
    sigset_t set;
    ::sigemptyset(&set);
    for (const int signal : signals)
        ::sigaddset(&set, signal);
    ::pthread_sigmask(SIG_BLOCK, &set, nullptr);
    return checked(::signalfd(-1, &set, SFD_NONBLOCK | SFD_CLOEXEC), "a signalfd");
}

} // namespace

Doorbell::Doorbell() : fd_(checked(::eventfd(0, EFD_NONBLOCK | EFD_CLOEXEC), "an eventfd")) {}

void Doorbell::ring() const noexcept {
    ::eventfd_write(fd(), 1);
}

void Doorbell::clear() const noexcept {
    eventfd_t count = 0;
    ::eventfd_read(fd(), &count);
}

EventLoop::EventLoop() : epoll_(checked(::epoll_create1(EPOLL_CLOEXEC), "an epoll instance")) {
    callbacks_[posted_id] = std::make_shared<Callback>([this](std::uint32_t) { run_posted(); });
    if (!control(epoll_, EPOLL_CTL_ADD, posted_bell_.fd(), EPOLLIN, posted_id))
        throw SystemError("cannot watch an eventfd");
}

void EventLoop::run() {
    std::array<epoll_event, 16> ready;
    while (running_) {
        const int count = ::epoll_wait(epoll_.get(), ready.data(), static_cast<int>(ready.size()), -1);
        if (count < 0 && errno != EINTR)
            throw SystemError("cannot wait for events");
        for (const epoll_event& event : std::span(ready).first(std::max(count, 0))) {
            // Looked up by id and held by a copy, because any callback may remove any watch.
            const std::uint64_t id = event.data.u64;
            if (const auto found = callbacks_.find(id); found != callbacks_.end())
                (*std::shared_ptr(found->second))(event.events);
        }
    }
}

void EventLoop::post(std::function<void()> task) {
    const std::scoped_lock lock(posted_mutex_);
    posted_.push_back(std::move(task));
    posted_bell_.ring();
}

void EventLoop::run_posted() {
    posted_bell_.clear();
    std::unique_lock lock(posted_mutex_);
    const auto tasks = std::exchange(posted_, {});
    lock.unlock();
    for (const auto& task : tasks)
        task();
}

Watch::Watch(EventLoop& loop, int fd, std::function<void(std::uint32_t)> callback)
    : loop_(&loop), fd_(fd), id_(++loop.last_id_) {
    if (!control(loop.epoll_, EPOLL_CTL_ADD, fd, EPOLLIN, id_))
        throw SystemError("cannot watch a descriptor");
    loop.callbacks_[id_] = std::make_shared<EventLoop::Callback>(std::move(callback));
}

Watch::~Watch() {
    control(loop_->epoll_, EPOLL_CTL_DEL, fd_, 0, id_);
    loop_->callbacks_.erase(id_);
}

void Watch::want(std::uint32_t events) {
    control(loop_->epoll_, EPOLL_CTL_MOD, fd_, events, id_);
}

Timer::Timer(EventLoop& loop, std::function<void()> callback)
    : fd_(checked(::timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC), "a timer")),
      watch_(loop, fd_.get(), [this, callback = std::move(callback)](std::uint32_t) {
          std::uint64_t expirations = 0;
          if (::read(fd_.get(), &expirations, sizeof expirations) <= 0)
              return; // restarted or cancelled since it became ready
          running_ = false;
          callback();
      }) {}

void Timer::start(std::chrono::nanoseconds delay) noexcept {
    const itimerspec setting{{}, to_timespec(std::max(delay, std::chrono::nanoseconds(1)))}; // 0 would disarm
    ::timerfd_settime(fd_.get(), 0, &setting, nullptr);
    running_ = true;
}

void Timer::cancel() noexcept {
    const itimerspec never{};
    ::timerfd_settime(fd_.get(), 0, &never, nullptr);
    running_ = false;
}

SignalWatch::SignalWatch(EventLoop& loop, std::initializer_list<int> signals,
                         std::function<void(int)> callback)
    : fd_(block_signals(signals)),
      watch_(loop, fd_.get(), [this, callback = std::move(callback)](std::uint32_t) {
          signalfd_siginfo info{};
          if (::read(fd_.get(), &info, sizeof info) > 0)
              callback(static_cast<int>(info.ssi_signo));
      }) {}

} // namespace jvs::os
