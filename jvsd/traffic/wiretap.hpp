#pragma once

#include "capture/record.hpp"
#include "jvsd/bus/bus_thread.hpp"
#include "linux/wall_clock.hpp"

namespace jvsd {

/// Carries the bus's bytes from the bus thread to the main thread, in batches. The bus thread only
/// copies them into a ring: it wakes the main thread when a silence ends and when the ring is
/// filling, and otherwise the main thread comes by on a timer that stops when the bus does.
class Wiretap final : public Tap {
public:
    static constexpr Duration batch_time = std::chrono::milliseconds(40);

    /// `quiet` says that nothing came for a whole batch_time.
    using BatchEnd = std::function<void(bool quiet)>;

    /// Both are called from the loop. Bytes that the ring had no room for become a loss record.
    Wiretap(os::EventLoop& loop, capture::RecordSink sink, BatchEnd batch_end);

    void on_bytes(Direction direction, Bytes bytes, Duration time) noexcept override;

    /// Passes on what has come so far, and returns whether there was anything.
    bool drain();

private:
    struct Slice {
        Duration time{};
        std::size_t dropped_so_far = 0;
        Direction direction{};
        std::uint8_t size = 0;
        std::array<std::uint8_t, 46> bytes{};
    };

    static constexpr std::size_t capacity = 8192;

    void on_bell();
    void on_timer();
    void pass_on(const Slice& slice);
    bool report_drops(std::size_t total, capture::Time time);

    capture::RecordSink sink_;
    BatchEnd batch_end_;
    Ring<Slice, capacity> ring_;
    std::atomic<bool> asleep_ = true;
    std::atomic<std::size_t> dropped_ = 0; ///< It may wrap: a wider atomic takes a lock on some ARMs.
    std::size_t pushed_ = 0;               ///< The bus thread's own.
    std::size_t drops_reported_ = 0;
    bool heard_ = false;
    os::WallClock clock_;
    os::Doorbell bell_;
    os::Watch watch_;
    os::Timer timer_;
};

} // namespace jvsd
