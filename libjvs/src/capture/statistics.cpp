#include "capture/statistics.hpp"

#include "text/text.hpp"

#include <utility>

namespace jvs::capture {
namespace {

using Kind = Packet::Kind;

constexpr std::size_t most_idents = 8;
constexpr Time longest_poll_gap = std::chrono::seconds(1);

void count_use(std::vector<Statistics::Use>& uses, const Command* command, std::optional<Time> time) {
    auto use = std::ranges::find(uses, command, &Statistics::Use::command);
    if (use == uses.end())
        use = uses.insert(use, {command});
    ++use->count;
    if (time && use->latest && *time > *use->latest && *time - *use->latest <= longest_poll_gap) {
        use->active += *time - *use->latest;
        ++use->gaps;
    }
    use->latest = time;
}

} // namespace

std::optional<double> Statistics::Node::poll_rate() const {
    const auto commonest = std::ranges::max_element(uses, {}, &Use::gaps);
    if (commonest == uses.end() || commonest->gaps == 0)
        return std::nullopt;
    return static_cast<double>(commonest->gaps) / std::chrono::duration<double>(commonest->active).count();
}

void Statistics::add(const Packet& packet) {
    const Record& record = packet.record;
    if (packet.kind == Kind::board)
        return add_ident(packet.node, record.bytes);
    bytes += record.bytes.size();
    if (record.time) {
        first = std::min(first.value_or(*record.time), *record.time);
        last = std::max(last.value_or(*record.time), *record.time);
    }
    if (!packet.is_frame()) {
        errors.stray_bytes += record.bytes.size();
        errors.lost_bytes += record.lost;
        if (packet.kind == Kind::loss && std::exchange(awaiting_, false)) // its reply may be among the lost
            --errors.missing_replies;
        return;
    }

    ++frames;
    if (packet.echo) {
        ++echoes;
        return;
    }
    errors.bad_checksums += packet.frame.valid ? 0 : 1;
    packet.kind == Kind::request ? add_request(packet) : add_reply(packet);
}

void Statistics::add_request(const Packet& packet) {
    asked_ = packet.node;
    awaiting_ = packet.awaits_reply;
    errors.missing_replies += awaiting_ ? 1 : 0; // until it comes
    if (!packet.frame.valid)
        return;
    Node& node = nodes[packet.node];
    ++requests;
    ++node.requests;
    for (const Step& step : packet.steps) {
        count_use(node.uses, step.call.command, packet.record.time);
        errors.retransmits += step.is(code::retransmit) ? 1 : 0;
    }
}

void Statistics::add_reply(const Packet& packet) {
    const bool is_paired = packet.pairing != Packet::Pairing::none;
    if (is_paired && std::exchange(awaiting_, false))
        --errors.missing_replies;
    if (!packet.frame.valid)
        return;
    ++replies;
    const Bytes payload = packet.frame.payload;
    errors.error_statuses +=
        payload.empty() || static_cast<Status>(payload.front()) != Status::normal ? 1 : 0;
    if (!is_paired) {
        ++errors.lone_replies;
        return;
    }
    ++nodes[asked_].replies;
    errors.misfit_replies += packet.pairing == Packet::Pairing::misfit ? 1 : 0;
    if (packet.delay)
        nodes[asked_].delays.add(*packet.delay);
    for (const Step& step : packet.steps) {
        if (step.answer && !step.succeeded())
            ++(step.answer->report == Report::busy ? errors.busy_reports : errors.error_reports);
    }
    if (const auto ident = packet.ident())
        add_ident(packet.node, *ident);
}

void Statistics::add_ident(std::uint8_t node, Bytes ident) {
    std::vector<std::string>& idents = nodes[node].idents;
    if (idents.size() < most_idents && std::ranges::find(idents, text::as_text(ident)) == idents.end())
        idents.emplace_back(text::as_text(ident));
}

} // namespace jvs::capture
