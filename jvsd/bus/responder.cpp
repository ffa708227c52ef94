#include "jvsd/bus/responder.hpp"

#include "protocol/rules.hpp"

namespace jvsd {
namespace {

/// A pty that nobody reads fills up, and must not hold the thread.
constexpr Duration write_patience = std::chrono::milliseconds(2);

/// At a Dash speed, this much noise followed by this long without a good frame means that the host
/// has restarted at the standard speed. A host that only lost a frame tries again sooner.
constexpr std::uint64_t most_noise = 8;
constexpr Duration noise_patience = std::chrono::milliseconds(250);

} // namespace

void Responder::set_line(Line* line) noexcept {
    line_ = line;

    shown_sense_.reset();
    baud_ = standard_baud;
    downstream_ = {};
    follow_chain();
}

void Responder::set_chain(Chain* chain) noexcept {
    chain_ = chain;
    follow_chain();
}

bool Responder::add_tap(Tap& tap) noexcept {
    auto* const free = std::ranges::find(taps_, nullptr);
    if (free != taps_.end())
        *free = &tap;
    return free != taps_.end();
}

void Responder::remove_tap(Tap& tap) noexcept {
    std::replace(taps_.begin(), taps_.end(), &tap, static_cast<Tap*>(nullptr));
}

void Responder::serve(Bytes received) noexcept {
    const Duration arrival = os::now();
    for (Bytes input = received; !input.empty();) {
        const Bytes before = input;
        const std::optional<Frame> frame = decoder_.next(input);
        const Bytes consumed = before.first(before.size() - input.size());
        counters_.bytes += consumed.size();
        const Bytes reply = frame && chain_ ? answer(*frame, arrival) : Bytes{};

        show(Tap::Direction::received, consumed, arrival);
        if (!reply.empty()) {
            const Duration sent = os::now();
            counters_.reply_times.add(sent - arrival);
            show(Tap::Direction::sent, reply, sent);
        }
    }
    watch_speed(arrival);
}

Bytes Responder::answer(const Frame& frame, Duration arrival) noexcept {
    if (frame.valid)
        make_up_for_reset(frame);
    if (line_->downstream)
        watch_downstream(frame, arrival);
    Bytes reply = chain_->handle(frame);
    if (frame.node == broadcast_node)
        follow_chain(); // sense falls before the reply, as on the real White I/O

    if (!reply.empty()) {
        // Spinning, because a sleep this short would overshoot by more than its length.
        while (line_->reply_gap > Duration{} && baud_ == standard_baud &&
               os::now() < arrival + line_->reply_gap) {
        }
        if (line_->port->write(reply, write_patience)) {
            ++counters_.replies;
        } else {
            ++counters_.unsent_replies;
            reply = {};
        }
    }

    if (!frame.valid) {
        ++counters_.checksum_errors;
        return reply;
    }
    bytes_at_last_frame_ = counters_.bytes;
    slow_down_at_.reset();
    if (frame.node != master_node) {
        ++counters_.requests;
        counters_.last_request = arrival;
        counters_.resets += is_reset(frame.node, frame.payload) ? 1 : 0;
    }
    return reply;
}

void Responder::watch_downstream(const Frame& frame, Duration arrival) noexcept {
    if (frame.node == broadcast_node)
        chain_->set_downstream(downstream_.at_broadcast(line_->downstream->get(), arrival));
    else if (frame.node == master_node && chain_->sense() != Sense::addressed)
        downstream_.look(line_->downstream->get(), arrival);
}

std::optional<Duration> Responder::deadline() const noexcept {
    const std::optional<Duration> look = next_look();
    if (look && slow_down_at_)
        return std::min(*look, *slow_down_at_);
    return look ? look : slow_down_at_;
}

std::optional<Duration> Responder::next_look() const noexcept {
    return line_ && line_->downstream ? downstream_.next_look() : std::nullopt;
}

void Responder::wake() noexcept {
    const Duration now = os::now();
    if (const auto look = next_look(); look && now >= *look)
        downstream_.look(line_->downstream->get(), now);
    if (slow_down_at_ && now >= *slow_down_at_) {
        slow_down_at_.reset();
        if (chain_)
            chain_->set_baud(standard_baud);
        follow_chain();
        missed_reset_ = true;
    }
}

/// A host that restarts is back at the standard speed, and its RESET reaches us only as noise.
void Responder::watch_speed(Duration arrival) noexcept {
    if (baud_ != standard_baud && !slow_down_at_ &&
        counters_.bytes - bytes_at_last_frame_ > decoder_.pending() + most_noise)
        slow_down_at_ = arrival + noise_patience;
}

/// If the first thing heard after slowing down is SETADDR, the noise was indeed a RESET.
void Responder::make_up_for_reset(const Frame& frame) noexcept {

    if (std::exchange(missed_reset_, false) && frame.node == broadcast_node &&
        Reader(frame.payload).u8() == code::setaddr)
        static_cast<void>(chain_->handle({broadcast_node, reset_request}));
}

void Responder::follow_chain() noexcept {
    if (!line_)
        return;
    const Sense sense = chain_ ? chain_->sense() : Sense::absent;
    if (line_->sense && std::exchange(shown_sense_, sense) != sense)
        line_->sense->set(sense);
    const std::uint32_t wanted = baud();
    if (std::exchange(baud_, wanted) == wanted || line_->port->set_baud(wanted) || wanted == standard_baud)
        return;
    // The adapter lacks that speed. The host will hear nothing and start again at the standard one.
    chain_->set_baud(baud_ = standard_baud);
    line_->port->set_baud(standard_baud);
}

BusCounters Responder::counters() const noexcept {
    BusCounters counters = counters_;
    counters.stray_bytes = decoder_.discarded();
    return counters;
}

void Responder::show(Tap::Direction direction, Bytes bytes, Duration time) noexcept {
    for (Tap* tap : taps_)
        if (tap)
            tap->on_bytes(direction, bytes, time);
}

} // namespace jvsd
