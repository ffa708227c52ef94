// The master's lowest level: one packet out, at most one back.
#include <jvs/master/master.hpp>

#include "protocol/rules.hpp"

#include <algorithm>
#include <utility>

namespace jvs {
namespace {

using Buffer = std::array<std::uint8_t, max_wire_size>;

/// It ends the wait on a bus that trickles for ever.
constexpr Duration longest_packet = std::chrono::seconds(1);

/// Longer than a pause within one packet, even through a USB adapter.
constexpr Duration end_of_packet = std::chrono::milliseconds(3);

/// Reads until the bus has been silent for a time.
class Listener {
public:
    Listener(Bus& bus, Duration silence)
        : bus_(&bus), silence_(silence), deadline_(bus.now() + silence + longest_packet) {}

    /// Empty at the end.
    Bytes next() {
        if (total_ >= most_bytes_awaited || (total_ > 0 && bus_->now() > deadline_))
            return {};
        const std::size_t size = bus_->receive(buffer_, silence_);
        total_ += size;
        return Bytes(buffer_).first(size);
    }

    [[nodiscard]] std::size_t total() const noexcept { return total_; }

private:
    Bus* bus_;
    Duration silence_;
    Duration deadline_;
    Buffer buffer_{};
    std::size_t total_ = 0;
};

Reply to_reply(const Frame& frame) {
    if (!frame.valid || frame.payload.empty())
        return {Reply::Outcome::garbled};
    return {Reply::Outcome::answered,
            static_cast<Status>(frame.payload.front()),
            {frame.payload.begin() + 1, frame.payload.end()}};
}

} // namespace

void Master::drain(Duration silence) {
    for (Listener listener(*bus_, silence); !listener.next().empty();)
        quiet_from_ = std::max(quiet_from_, bus_->now());
}

void Master::transmit(const WireFrame& frame) {
    drain({}); // a reply that came too late must not pass for the next one
    if (const Duration wait = quiet_from_ + packet_gap - bus_->now(); wait > Duration{})
        bus_->pause(wait);
    bus_->send(frame.bytes());
}

void Master::broadcast(Bytes request) {
    const WireFrame frame(broadcast_node, request);
    for (Node& node : nodes_)
        node.last_reports.clear();
    transmit(frame);
    quiet_from_ = bus_->now() + wire_time(frame.bytes().size(), baud_);
}

Reply Master::exchange(std::uint8_t node, Bytes request) {
    const WireFrame frame(node, request);
    transmit(frame);

    Listener listener(*bus_, options_.timeout + wire_time(frame.bytes().size(), baud_));
    // After a silence the first reply may be the one that was owed, so the last is taken.
    const bool first_is_ours = !std::exchange(reply_owed_, false);
    std::optional<Reply> reply;
    Decoder decoder;
    std::size_t own_bytes = 0;
    bool echo_seen = false;
    for (Bytes input = listener.next(); !input.empty(); input = listener.next()) {
        quiet_from_ = bus_->now();
        while (const auto got = decoder.next(input)) {
            const bool is_echo =
                !echo_seen && got->valid && got->node == node && std::ranges::equal(got->payload, request);
            if (is_echo || (got->valid && got->node != master_node)) { // or the late echo of a broadcast
                own_bytes += WireFrame(got->node, got->payload).bytes().size();
                echo_seen = echo_seen || is_echo;
                echoes_ = true;
            } else if (got->valid || (got->node == master_node && (echo_seen || !echoes_))) {
                reply = to_reply(*got);
                if (first_is_ours)
                    break;
            }
        }
        if (reply && first_is_ours) {
            if (reply->outcome == Reply::Outcome::garbled)
                drain(end_of_packet); // a damaged count ends the frame while the board still talks
            break;
        }
    }
    if (reply)
        return std::move(*reply);

    // A damaged echo is not a damaged reply. Every reply is longer than the two bytes to spare.
    if (echoes_)
        own_bytes += 2 + (echo_seen ? 0 : frame.bytes().size());
    reply_owed_ = listener.total() <= own_bytes;
    return {reply_owed_ ? Reply::Outcome::silent : Reply::Outcome::garbled};
}

} // namespace jvs
