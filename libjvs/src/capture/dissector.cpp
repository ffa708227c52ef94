#include "capture/dissector.hpp"

#include "capture/type_x.hpp"
#include "text/text.hpp"

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

using Kind = Packet::Kind;

bool same(Bytes one, Bytes other) {
    return std::equal(one.begin(), one.end(), other.begin(), other.end());
}

} // namespace

Dissector::Dissector(PacketSink sink, Roster roster, Lookup lookup)
    : sink_(std::move(sink)), roster_(std::move(roster)), lookup_(std::move(lookup)),
      splitter_([this](const Record& piece, const Frame* frame) { on_piece(piece, frame); }),
      type_x_(roster_.knows(master_node)) {}

void Dissector::feed(const Record& record) {
    switch (record.kind) {
    case Record::Kind::bytes: splitter_.feed(record); break;
    case Record::Kind::board: on_board(record); break;
    case Record::Kind::loss:
        finish();
        for (Request& request : last_request_)
            request.assign({}, {});
        sink_({.kind = Kind::loss, .record = record});
        break;
    }
}

void Dissector::pause() {
    settle_doubt(nullptr);
}

bool Dissector::finish() {
    settle_doubt(nullptr);
    const bool cut = splitter_.finish();
    pending_.reset();
    previous_ = {};
    return !cut;
}

void Dissector::on_board(const Record& record) {
    roster_.learn(record.node, text::as_text(record.bytes));
    sink_({.kind = Kind::board, .record = record, .node = record.node});
}

void Dissector::on_piece(const Record& piece, const Frame* frame) {
    settle_doubt(frame);
    if (!frame) {
        previous_.paired = false;
        sink_({.kind = Kind::stray, .record = piece});
    } else if (is_echo(piece)) {
        previous_.wire.clear();
        sink_(
            {.kind = previous_.kind, .record = piece, .frame = *frame, .node = previous_.node, .echo = true});
    } else if (frame->node == master_node) {
        on_node_zero(piece, *frame);
    } else {
        on_request(piece, *frame);
    }
}

/// Without sides, a doubled request may as well be a retry. No board answers twice, though.
bool Dissector::is_echo(const Record& piece) const {
    const bool sides_differ =
        piece.side != previous_.side && piece.side != Side::unknown && previous_.side != Side::unknown;
    return (sides_differ || previous_.paired) && same(piece.bytes, previous_.wire);
}

void Dissector::on_node_zero(const Record& piece, const Frame& frame) {
    Request::Match match;
    if (frame.valid && pending_ && pending_->request)
        match = pending_->request->answer_with(frame.payload);
    const bool expected =
        match.fits || (pending_ && (!pending_->request || pending_->request->steps().empty()));
    const TypeX likeness = expected || !frame.valid ? TypeX::no : looks_like_type_x(frame.payload);

    if (likeness == TypeX::no) {
        on_reply(piece, frame, match);
    } else if (likeness == TypeX::surely) {
        on_request(piece, frame);
    } else {
        doubtful_.record = piece;
        doubtful_.wire.assign(piece.bytes.begin(), piece.bytes.end());
        doubtful_.request.assign(frame.payload, roster_.vendor_commands(master_node));
    }
}

/// It was a request if the next frame answers it.
void Dissector::settle_doubt(const Frame* next) {
    if (doubtful_.wire.empty())
        return;
    const std::vector<std::uint8_t> wire = std::exchange(doubtful_.wire, {});
    Record piece = doubtful_.record;
    piece.bytes = wire;
    const Frame frame{master_node, doubtful_.request.payload()};

    const bool answered = next && next->valid && next->node == master_node && next->payload.size() > 1 &&
                          !same(next->payload, frame.payload) &&
                          doubtful_.request.answer_with(next->payload).fits;
    type_x_ = type_x_ || answered;
    if (type_x_ || looks_like_type_x(frame.payload) == TypeX::probably)
        on_request(piece, frame, !answered);
    else if (pending_ && pending_->request)
        on_reply(piece, frame, pending_->request->answer_with(frame.payload));
    else
        on_reply(piece, frame, {});
}

void Dissector::on_request(const Record& piece, const Frame& frame, bool guessed) {
    Packet packet{
        .kind = Kind::request, .record = piece, .frame = frame, .node = frame.node, .guessed = guessed};
    packet.again = pending_ && same(piece.bytes, previous_.wire);
    packet.awaits_reply = frame.valid && frame.node != broadcast_node;

    Pending pending{frame.node};
    if (piece.time)
        pending.end = *piece.time + piece.duration;
    if (frame.valid) {
        const Request& request = split(piece, frame);
        packet.steps = request.steps();
        packet.board_known =
            !request.has_unknown_command() || frame.node == master_node || roster_.knows(frame.node);
        pending.request = &last_request_[frame.node];
        pending.retransmit = &request == &retransmit_;
    }
    if (frame.node == broadcast_node) {
        packet.awaits_reply = packet.find(code::setaddr) != nullptr;
        packet.again = packet.again && packet.awaits_reply;
        if (packet.resets())
            roster_.forget();
    }
    // Even a request that should get no reply is paired with one that it does get.
    pending_ = pending;
    emit_frame(packet);
}

Request& Dissector::split(const Record& piece, const Frame& frame) {
    const bool retransmit = frame.payload.size() == 1 && frame.payload.front() == code::retransmit;
    Request& request = retransmit ? retransmit_ : last_request_[frame.node];
    request.assign(frame.payload, roster_.vendor_commands(frame.node));
    if (!lookup_ || !request.has_unknown_command() || roster_.knows(frame.node))
        return request;
    if (const auto ident = lookup_(frame.node)) {
        on_board({.kind = Record::Kind::board,
                  .node = frame.node,
                  .bytes = text::as_bytes(*ident),
                  .time = piece.time});
        request.assign(frame.payload, roster_.vendor_commands(frame.node));
    }
    return request;
}

void Dissector::on_reply(const Record& piece, const Frame& frame, const Request::Match& match) {
    Packet packet{.kind = Kind::reply, .record = piece, .frame = frame};
    packet.unexplained = frame.payload.subspan(frame.payload.empty() ? 0 : 1);
    if (pending_) {
        packet.node = pending_->node != broadcast_node ? pending_->node : 0;
        packet.retransmitted = pending_->retransmit;
        if (piece.time && pending_->end && *piece.time >= *pending_->end)
            packet.delay = *piece.time - *pending_->end;
        if (frame.valid && pending_->request && !pending_->request->steps().empty()) {
            packet.steps = pending_->request->steps();
            packet.unexplained = match.unexplained;
        }
        const bool fits = frame.valid && (match.fits || packet.steps.empty());
        packet.pairing = fits ? Packet::Pairing::fits : Packet::Pairing::misfit;
        if (const Step* offer = pending_->node == broadcast_node ? packet.find(code::setaddr) : nullptr)
            packet.node = offer->call.arguments().front();
        learn_from(packet);
        pending_.reset();
    }
    emit_frame(packet);
}

void Dissector::learn_from(const Packet& reply) {
    if (pending_->node == broadcast_node) {
        if (reply.node != master_node && reply.node != broadcast_node)
            last_request_[reply.node].assign(last_request_[broadcast_node].payload(), {});
        return;
    }
    if (const auto ident = reply.ident())
        roster_.learn(reply.node, text::as_text(*ident));
}

void Dissector::emit_frame(const Packet& packet) {
    previous_.kind = packet.kind;
    previous_.node = packet.node;
    previous_.side = packet.record.side;
    previous_.paired = packet.pairing != Packet::Pairing::none;
    previous_.wire.assign(packet.record.bytes.begin(), packet.record.bytes.end());
    sink_(packet);
}

} // namespace jvs::capture
