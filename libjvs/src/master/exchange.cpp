// The master's lowest level: one packet out, at most one back.
#include <jvs/master/master.hpp>

#include <algorithm>

namespace jvs {
namespace {

using Buffer = std::array<std::uint8_t, max_wire_size>;

/// More than any echo and reply together. It ends the wait on a bus that never falls silent.
constexpr std::size_t most_bytes_awaited = 4 * max_wire_size;
/// Longer than a pause within one packet, even through a USB adapter.
constexpr Duration end_of_packet = std::chrono::milliseconds(3);

void drain(Bus& bus, Duration silence) {
    Buffer buffer;
    for (std::size_t total = 0; total < most_bytes_awaited;) {
        const std::size_t size = bus.receive(buffer, silence);
        if (size == 0)
            return;
        total += size;
    }
}

} // namespace

void Master::transmit(const WireFrame& frame) {
    drain(*bus_, {}); // a reply that came too late must not pass for the next one
    if (const Duration wait = quiet_from_ + packet_gap - bus_->now(); wait > Duration{})
        bus_->pause(wait);
    bus_->send(frame.bytes());
}

void Master::broadcast(Bytes request) {
    const WireFrame frame(broadcast_node, request);
    transmit(frame);
    quiet_from_ = bus_->now() + wire_time(frame.bytes().size());
}

Reply Master::exchange(std::uint8_t node, Bytes request) {
    const WireFrame frame(node, request);
    transmit(frame);

    Decoder decoder;
    Buffer buffer;
    std::size_t heard = 0;
    bool echo_seen = false;
    const Duration timeout = options_.timeout + wire_time(frame.bytes().size());
    while (heard < most_bytes_awaited) {
        Bytes input = Bytes(buffer).first(bus_->receive(buffer, timeout));
        if (input.empty())
            break;
        heard += input.size();
        quiet_from_ = bus_->now();
        while (const auto got = decoder.next(input)) {
            if (!echo_seen && got->valid && got->node == node && std::ranges::equal(got->payload, request)) {
                echo_seen = echoes_ = true;
            } else if (got->node == master_node && got->valid && !got->payload.empty()) {
                return {Reply::Outcome::answered,
                        static_cast<Status>(got->payload.front()),
                        {got->payload.begin() + 1, got->payload.end()}};
            } else if (got->node == master_node) {
                drain(*bus_, end_of_packet); // a damaged count ends the frame while the board still talks
                return {Reply::Outcome::garbled};
            }
        }
    }
    // A damaged echo is not a damaged reply; the spare byte allows for one that was doubled.
    const std::size_t own = echoes_ ? frame.bytes().size() + 1 : 0;
    return {heard > own ? Reply::Outcome::garbled : Reply::Outcome::silent};
}

} // namespace jvs
