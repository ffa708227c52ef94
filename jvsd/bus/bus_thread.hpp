#pragma once

#include "jvsd/bus/blocking_read.hpp"
#include "jvsd/bus/responder.hpp"
#include "jvsd/bus/ring.hpp"
#include "linux/event_loop.hpp"

#include <thread>

#include <semaphore.h>

namespace jvsd {

/// What the bus thread tells the main thread.
struct Notice {
    enum class Kind : std::uint8_t {
        event,     ///< `event` happened in `device`.
        overflow,  ///< Events were dropped, so whoever follows a device must read it afresh.
        port_lost, ///< The thread has let go of its line.
    };

    Kind kind = Kind::event;
    const Device* device = nullptr;
    Event event;
};

/// Hears of each event on the bus thread, before the host does. It must not allocate, log or wait.
class Witness {
public:
    virtual ~Witness() = default;
    virtual void witness(const Device& device, const Event& event) noexcept = 0;
    virtual void witness_speed(std::uint32_t baud) noexcept = 0;
};

/// Work that can wait until somebody looks at a device, and so need not wake the bus thread.
class Inbox {
public:
    virtual ~Inbox() = default;
    /// Runs on the bus thread, before each request and each job.
    virtual void drain() noexcept = 0;
};

/// The real-time thread that owns the port and the devices. It waits for the bus and for jobs, and
/// for nothing else.
class BusThread {
public:
    /// `on_notice` is called from the loop.
    BusThread(os::EventLoop& loop, std::function<void(const Notice&)> on_notice);
    ~BusThread();

    /// Asks for SCHED_FIFO, and returns whether it was granted.
    bool make_realtime(int priority);

    /// Runs `job(Responder&)` on the bus thread between two requests, and waits for it. This is the
    /// only way to touch a device or the chain. A job must not allocate, log, throw or wait.
    /// Any other thread may call it: the caller waits for the bus, never the bus for the caller.
    template <typename Job>
    void run(Job job) {
        submit([](void* context, Responder& responder) { (*static_cast<Job*>(context))(responder); }, &job);
    }

    /// There is one at most; null for none.
    void set_witness(Witness* witness) {
        run([&](Responder&) { witness_ = witness; });
    }

    /// Borrows it until the next call, which may give null.
    void set_inbox(Inbox* inbox) {
        run([&](Responder&) { inbox_ = inbox; });
    }

    /// For the bus thread alone: queues an event, to be announced once the reply is out.
    void report(const Device& device, const Event& event) noexcept;

private:
    using Trampoline = void (*)(void* context, Responder& responder);

    void submit(Trampoline job, void* context);
    void serve() noexcept;
    [[nodiscard]] bool serve_from_read(std::span<std::uint8_t> buffer) noexcept;
    void serve_from_poll(std::span<std::uint8_t> buffer) noexcept;
    void take(std::optional<Bytes> received) noexcept;
    void run_job() noexcept;
    void deliver_notices();

    Responder responder_;
    Witness* witness_ = nullptr;
    std::uint32_t witnessed_baud_ = standard_baud;
    Inbox* inbox_ = nullptr;
    bool stopping_ = false;

    std::mutex submit_mutex_;
    std::atomic<Trampoline> job_ = nullptr;
    void* job_context_ = nullptr;
    os::Doorbell job_bell_;
    BlockingRead blocking_read_;
    sem_t job_done_{};

    Ring<Notice, 4096> events_;
    std::atomic<bool> overflowed_ = false;
    std::atomic<bool> port_lost_ = false;
    bool has_news_ = false;
    std::function<void(const Notice&)> on_notice_;
    os::Doorbell notice_bell_;
    os::Watch notice_watch_;

    std::thread thread_;
};

} // namespace jvsd
