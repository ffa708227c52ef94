// Getting one request answered on a bus that loses and damages packets.
#include <jvs/master/master.hpp>

namespace jvs {
namespace {

using Outcome = Reply::Outcome;

constexpr std::array<std::uint8_t, 1> retransmit_request{code::retransmit};
constexpr Duration busy_pause = std::chrono::milliseconds(5);

bool is_repeatable(Bytes request, CommandTable vendor) {
    while (!request.empty()) {
        const Call call = take_call(request, vendor);
        if (!call.command || call.command->repeat == Repeat::unsafe)
            return false;
    }
    return true;
}

/// Whether a reply could be the one to this request. What follows an unknown command cannot be judged.
bool has_shape_for(Bytes request, const Reply& reply, CommandTable vendor) {
    if (reply.status != Status::normal)
        return true;
    Bytes reports = reply.reports;
    while (!request.empty()) {
        const Call call = take_call(request, vendor);
        if (!call.command)
            return true;
        if (!take_answer(reports, call))
            return false;
    }
    return reports.empty();
}

void append(std::vector<std::uint8_t>& to, Bytes bytes) {
    to.insert(to.end(), bytes.begin(), bytes.end());
}

/// The commands of a request that the board was too busy to run.
std::vector<std::uint8_t> busy_commands(Bytes request, Bytes reports, CommandTable vendor) {
    std::vector<std::uint8_t> busy;
    while (!request.empty()) {
        const Call call = take_call(request, vendor);
        const auto answer = take_answer(reports, call);
        if (!answer)
            break;
        if (answer->report == Report::busy)
            append(busy, call.bytes);
    }
    return busy;
}

/// The first reports, with each busy one replaced by the next of the later ones.
std::vector<std::uint8_t> merge(Bytes request, Bytes first, Bytes later, CommandTable vendor) {
    std::vector<std::uint8_t> merged;
    while (!request.empty()) {
        const Call call = take_call(request, vendor);
        auto answer = take_answer(first, call);
        if (!answer)
            break;
        if (answer->report == Report::busy)
            answer = take_answer(later, call).value_or(*answer);
        merged.push_back(static_cast<std::uint8_t>(answer->report));
        append(merged, answer->data);
    }
    append(merged, first);
    return merged;
}

} // namespace

CommandTable Master::vendor_commands(std::uint8_t node) const noexcept {
    return node <= last_node ? vendor_[node] : CommandTable{};
}

Reply Master::transact(std::uint8_t node, Bytes request) {
    if (node == broadcast_node) // there is nobody to ask for a retransmission
        return exchange(node, request);
    Reply reply = deliver(node, request);
    const Duration deadline = bus_->now() + options_.busy_timeout;
    while (reply.ok() && bus_->now() < deadline && retry_busy(node, request, reply)) {
    }
    return reply;
}

bool Master::retry_busy(std::uint8_t node, Bytes request, Reply& reply) {
    const auto busy = busy_commands(request, reply.reports, vendor_commands(node));
    if (busy.empty())
        return false;
    bus_->pause(busy_pause);
    const Reply later = deliver(node, busy);
    if (later.outcome == Outcome::unconfirmed)
        reply.outcome = later.outcome;
    if (later.ok())
        reply.reports = merge(request, reply.reports, later.reports, vendor_commands(node));
    return later.ok();
}

Reply Master::deliver(std::uint8_t node, Bytes request) {
    const CommandTable vendor = vendor_commands(node);
    const bool repeatable = is_repeatable(request, vendor);
    Reply reply;
    bool asking_again = false;
    for (int attempt = 0; attempt < options_.attempts; ++attempt) {
        reply = exchange(node, asking_again ? Bytes(retransmit_request) : request);
        const bool answered = reply.outcome == Outcome::answered;
        const bool refused = answered && reply.status == Status::checksum_error;
        if (refused && !asking_again)
            continue; // the board ran nothing
        if (answered && !refused) {
            // A request that never arrived leaves an older reply to be retransmitted.
            if (!asking_again || has_shape_for(request, reply, vendor))
                return reply;
            reply = {Outcome::garbled};
        }
        if (!answered && (asking_again || reply.outcome == Outcome::garbled)) {
            asking_again = true;
            continue;
        }
        // Silence, or a board whose last reply is lost for good: the request may or may not have run.
        if (!repeatable)
            return {Outcome::unconfirmed};
        asking_again = false;
    }
    return asking_again && !repeatable ? Reply{Outcome::unconfirmed} : reply;
}

} // namespace jvs
