#include "slave/machine_node.hpp"

#include "protocol/rules.hpp"

namespace jvs {
namespace {

/// A plain acknowledgement, and also the request for a Type X's DIP switches.
constexpr std::array<std::uint8_t, 2> acknowledgement{0x01, 0x01};

} // namespace

Bytes MachineNode::answer(const Frame& frame) {
    if (!frame.valid || frame.payload.empty())
        return {};
    if (is_status(frame.payload.front()) &&
        (take_echo(frame.payload) || others_turn_ || !node_.understands(frame.payload)))
        return {};
    return node_.answer(frame);
}

bool MachineNode::take_echo(Bytes payload) noexcept {
    // Should the adapter begin to echo after all, the answer to this is no request, so no loop starts.
    const bool ambiguous = std::ranges::equal(payload, acknowledgement);
    if (ambiguous && adapter_ == Adapter::quiet)
        return false;
    const WireFrame heard(master_node, payload);
    for (WireFrame& sent : unechoed_) {
        if (!std::ranges::equal(sent.bytes(), heard.bytes()))
            continue;
        sent.clear();
        just_replied_ = false;
        if (!ambiguous)
            adapter_ = Adapter::echoing;
        return true;
    }
    return false;
}

void MachineNode::overhear(const Frame& frame, Bytes reply, Sense downstream) noexcept {
    if (just_replied_ && frame.valid && adapter_ == Adapter::unknown)
        adapter_ = Adapter::quiet;
    just_replied_ = !reply.empty();

    const bool asks_another = frame.node == broadcast_node ? downstream == Sense::unaddressed &&
                                                                 Reader(frame.payload).u8() == code::setaddr
                                                           : frame.node != master_node;
    others_turn_ = asks_another && reply.empty();

    if (const auto sent = decoder_.next(reply))
        unechoed_[next_++ % unechoed_.size()].assign(master_node, sent->payload);
}

} // namespace jvs
