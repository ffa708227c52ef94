#pragma once

#include "jvsd/bus/counters.hpp"
#include "jvsd/bus/downstream.hpp"

#include <jvs/slave/chain.hpp>

namespace jvsd {

/// Sees the bus's raw bytes, in order, after any reply to them has gone out. It runs on the bus
/// thread, so it must not allocate, log or wait.
class Tap {
public:
    enum class Direction : bool { received, sent };

    virtual ~Tap() = default;
    /// `time` is on os::now()'s clock. Received bytes never run past the end of a frame.
    virtual void on_bytes(Direction direction, Bytes bytes, Duration time) noexcept = 0;
};

/// The bus thread's work: bytes in, decode, dispatch, one write. Nothing here allocates.
/// Other threads reach it through BusThread::run alone.
class Responder {
public:
    static constexpr std::size_t max_taps = 4;

    /// Both take null, and borrow the object until they are called again.
    void set_line(Line* line) noexcept;
    void set_chain(Chain* chain) noexcept;
    /// Returns false if there is no room for another.
    [[nodiscard]] bool add_tap(Tap& tap) noexcept;
    void remove_tap(Tap& tap) noexcept;

    /// Answers what has come from the port.
    void serve(Bytes received) noexcept;

    /// When wake() is due, if ever.
    [[nodiscard]] std::optional<Duration> deadline() const noexcept;
    void wake() noexcept;
    /// Brings the sense line and the speed into step with the chain.
    void follow_chain() noexcept;

    [[nodiscard]] Line* line() const noexcept { return line_; }
    /// The speed that the host last chose.
    [[nodiscard]] std::uint32_t baud() const noexcept { return chain_ ? chain_->baud() : standard_baud; }
    [[nodiscard]] BusCounters counters() const noexcept;

private:
    Bytes answer(const Frame& frame, Duration arrival) noexcept;
    void watch_downstream(const Frame& frame, Duration arrival) noexcept;
    [[nodiscard]] std::optional<Duration> next_look() const noexcept;
    void watch_speed(Duration arrival) noexcept;
    void make_up_for_reset(const Frame& frame) noexcept;
    void show(Tap::Direction direction, Bytes bytes, Duration time) noexcept;

    Line* line_ = nullptr;
    Chain* chain_ = nullptr;

    Decoder decoder_;
    DownstreamWatch downstream_;
    std::optional<Sense> shown_sense_;
    std::uint32_t baud_ = standard_baud;
    std::uint64_t bytes_at_last_frame_ = 0;
    std::optional<Duration> slow_down_at_;
    bool missed_reset_ = false;
    BusCounters counters_;
    std::array<Tap*, max_taps> taps_{};
};

} // namespace jvsd
