#include "jvsd/traffic/wiretap.hpp"

namespace jvsd {

Wiretap::Wiretap(os::EventLoop& loop, capture::RecordSink sink, BatchEnd batch_end)
    : sink_(std::move(sink)), batch_end_(std::move(batch_end)),
      watch_(loop, bell_.fd(), [this](std::uint32_t) { on_bell(); }), timer_(loop, [this] { on_timer(); }) {}

void Wiretap::on_bytes(Direction direction, Bytes bytes, Duration time) noexcept {
    bool filling = false;
    while (!bytes.empty()) {
        Slice slice{time, dropped_.load(std::memory_order_relaxed), direction};
        slice.size = static_cast<std::uint8_t>(std::min(bytes.size(), slice.bytes.size()));
        std::copy_n(bytes.begin(), slice.size, slice.bytes.begin());
        if (!ring_.push(slice)) {
            dropped_.fetch_add(bytes.size());
            break;
        }
        bytes = bytes.subspan(slice.size);
        filling = ++pushed_ % (capacity / 4) == 0 || filling;
    }
    if (asleep_.exchange(false) || filling)
        bell_.ring();
}

void Wiretap::on_bell() {
    bell_.clear();
    // After a silence, the host is probably still busy with the reply: leave the processor to it.
    if (timer_.running())
        drain();
    else
        timer_.start(batch_time);
}

void Wiretap::on_timer() {
    drain();
    if (!std::exchange(heard_, false)) {
        // Whatever comes after this rings the bell, and whatever came before is seen by the next line.
        asleep_.exchange(true);
        if (!drain())
            return batch_end_(true);
    }
    timer_.start(batch_time);
}

bool Wiretap::drain() {
    clock_.follow();
    bool any = false;
    // One ringful at most, so that a host which never lets up cannot starve the rest of the loop.
    for (std::size_t count = 0; count < capacity; ++count) {
        const std::size_t dropped = dropped_.load();
        const std::optional<Slice> slice = ring_.pop();
        if (!slice) {
            any = report_drops(dropped, clock_.date(os::now())) || any;
            break;
        }
        pass_on(*slice);
        any = true;
    }
    if (any) {
        heard_ = true;
        batch_end_(false);
    }
    return any;
}

void Wiretap::pass_on(const Slice& slice) {
    const capture::Time time = clock_.date(slice.time);
    report_drops(slice.dropped_so_far, time);
    sink_({.side = slice.direction == Direction::sent ? capture::Side::sent : capture::Side::received,
           .bytes = Bytes(slice.bytes).first(slice.size),
           .time = time});
}

bool Wiretap::report_drops(std::size_t total, capture::Time time) {
    if (total == drops_reported_)
        return false;
    sink_({.kind = capture::Record::Kind::loss, .time = time, .lost = total - drops_reported_});
    drops_reported_ = total;
    return true;
}

} // namespace jvsd
