// Getting one request answered on a bus that loses and damages packets.
#include <jvs/master/master.hpp>

#include "protocol/rules.hpp"

#include <utility>

namespace jvs {
namespace {

using Outcome = Reply::Outcome;

constexpr std::array<std::uint8_t, 1> retransmit_request{code::retransmit};
constexpr Duration busy_pause = std::chrono::milliseconds(5);

/// Whether a reply could be the one to this request. What follows an unknown command cannot be judged.
bool has_shape_for(Bytes request, const Reply& reply, CommandTable vendor) {
    if (!reply.ok())
        return false;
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

/// Decides what to send after each reply, so that a request which must not run twice never does.
class Delivery {
public:
    enum class Step : std::uint8_t { send, ask_again, accept, give_up };

    /// `earlier` is what the board would retransmit if the request never reached it; empty if unknown.
    Delivery(Bytes request, CommandTable vendor, Reply earlier)
        : request_(request), vendor_(vendor), earlier_(std::move(earlier)),
          repeatable_(is_repeatable(request, vendor)) {}

    [[nodiscard]] bool repeatable() const noexcept { return repeatable_; }

    Step after_request(const Reply& reply) {
        if (asked_ && is_earlier(reply) && !has_shape_for(request_, reply, vendor_))
            return in_doubt(); // a retransmission that came late
        if (reply.outcome == Outcome::answered)
            return reply.status == Status::checksum_error ? Step::send : Step::accept;
        heard_ = reply.outcome == Outcome::garbled;
        if (heard_)
            return Step::ask_again;
        // Asking is of use only if a new reply could be told from the earlier one.
        const bool can_tell = !earlier_.reports.empty() && !has_shape_for(request_, earlier_, vendor_);
        return can_tell && !repeatable_ ? Step::ask_again : in_doubt();
    }

    Step after_retransmit(const Reply& reply) {
        asked_ = true;
        if (reply.outcome != Outcome::answered) // perhaps the board does not know RETRANSMIT
            return reply.outcome == Outcome::silent && repeatable_ ? Step::send : Step::ask_again;
        if (has_shape_for(request_, reply, vendor_))
            return is_earlier(reply) && repeatable_ ? Step::send : Step::accept;
        return is_earlier(reply) && !heard_ ? Step::send : in_doubt();
    }

private:
    [[nodiscard]] bool is_earlier(const Reply& reply) const {
        return reply.ok() && !reply.reports.empty() && reply.reports == earlier_.reports;
    }

    [[nodiscard]] Step in_doubt() const noexcept { return repeatable_ ? Step::send : Step::give_up; }

    Bytes request_;
    CommandTable vendor_;
    Reply earlier_;
    bool repeatable_;
    bool heard_ = false; ///< Whether the request last sent drew a damaged reply.
    bool asked_ = false;
};

} // namespace

CommandTable Master::vendor_commands(std::uint8_t node) const noexcept {
    return node <= last_node ? nodes_[node].vendor : CommandTable{};
}

Reply Master::transact(std::uint8_t node, Bytes request) {
    if (node > last_node) { // after a broadcast there is nobody to ask for a retransmission
        for (Node& any : nodes_)
            any.last_reports.clear();
        return exchange(node, request);
    }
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
    using Step = Delivery::Step;
    Node& known = nodes_[node];
    Delivery delivery(request, known.vendor,
                      {Outcome::answered, Status::normal, std::exchange(known.last_reports, {})});
    Reply failure{Outcome::silent};
    Step step = Step::send;
    for (int attempt = 0; attempt < options_.attempts && step != Step::give_up; ++attempt) {
        const bool sending = step == Step::send;
        Reply reply = exchange(node, sending ? request : Bytes(retransmit_request));
        step = sending ? delivery.after_request(reply) : delivery.after_retransmit(reply);
        if (step == Step::accept) {
            if (has_shape_for(request, reply, known.vendor))
                known.last_reports = reply.reports;
            return reply;
        }
        if (reply.outcome != Outcome::silent)
            failure = sending && !reply.ok() ? std::move(reply) : Reply{Outcome::garbled};
    }
    return step == Step::send || delivery.repeatable() ? failure : Reply{Outcome::unconfirmed};
}

} // namespace jvs
