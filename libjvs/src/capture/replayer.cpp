#include "capture/replayer.hpp"

#include "capture/speed.hpp"
#include "protocol/konami_commands.hpp"
#include "protocol/rules.hpp"

#include <jvs/error.hpp>
#include <jvs/master/master.hpp>

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

using Kind = Packet::Kind;

/// How long a request that should get no reply is given to get one. Boards need it after RESET, too.
constexpr Duration broadcast_pause = std::chrono::milliseconds(20);

bool writes_for_good(const Call& call) {
    using namespace white_io_code;
    constexpr std::array codes{write_card, plate_write, plate_write_config, plate_mass, plate_new_password};
    return call.command && std::ranges::find(codes, call.command->code) != codes.end();
}

} // namespace

Replayer::Replayer(Bus& bus, Options options, const Roster& roster, Sink sink)
    : bus_(&bus), options_(std::move(options)), sink_(std::move(sink)),
      live_(
          [this](const Packet& packet) {
              if (packet.kind == Kind::reply && packet.pairing != Packet::Pairing::none)
                  reply_ = to_line(packet);
          },
          roster) {}

void Replayer::take(const Packet& packet) {
    if (packet.echo)
        return;
    if (packet.kind == Kind::reply && packet.pairing != Packet::Pairing::none) {
        const Line expected = to_line(packet);
        play(&expected, expected.valid);
    } else if (packet.kind == Kind::request) {
        play(nullptr, true);
        if (!options_.allow_writes)
            refuse_writes(packet);
        if (totals_.requests == 0)
            prepare(packet);
        request_ = to_line(packet);
        wire_.assign(packet.record.bytes.begin(), packet.record.bytes.end());
        awaits_reply_ = packet.awaits_reply;
    } else if (packet.kind == Kind::board) {
        live_.feed(packet.record);
    } else if (packet.kind == Kind::loss) {
        play(nullptr, false);
    }
}

Replayer::Totals Replayer::finish() {
    play(nullptr, !awaits_reply_);
    return totals_;
}

/// Brings the boards to where they were when the capture began.
void Replayer::prepare(const Packet& first) {
    if (first.resets() || first.node == master_node)
        return;
    Master master(*bus_, {.timeout = options_.timeout});
    if (first.node == broadcast_node && first.awaits_reply) {
        master.broadcast(reset_request);
        bus_->pause(broadcast_pause);
    } else if (first.node != broadcast_node &&
               master.transact(first.node, std::array<std::uint8_t, 1>{code::cmdrev}).outcome ==
                   Reply::Outcome::silent) {
        totals_.enumerated = !master.enumerate().empty();
    }
}

/// Any board may be a White I/O: the capture need not come from the bus that it is played to.
void Replayer::refuse_writes(const Packet& request) const {
    for (Bytes rest = request.frame.payload; !rest.empty();) {
        const Call call = take_call(rest, white_io_code::table);
        if (call.complete && writes_for_good(call))
            throw Error(
                "request " + std::to_string(totals_.requests + 1) + " (" + std::string(call.command->name) +
                ") would write over a memory card or a security plate, so the replay stops before it; "
                "give --allow-writes if that is meant");
    }
}

void Replayer::play(const Line* expected, bool is_known) {
    if (!request_)
        return;
    const Line request = std::move(*request_);
    request_.reset();
    Duration due = bus_->now() + packet_gap;
    if (request.time && last_time_) {
        const Time longest = std::chrono::duration_cast<Time>(options_.longest_pause);
        due = std::max(due, last_sent_ + std::clamp(*request.time - *last_time_, Time{}, longest));
    }
    bus_->pause(std::max(due - bus_->now(), Duration{}));
    last_time_ = request.time;
    last_sent_ = bus_->now();

    const bool may_answer = awaits_reply_ || expected;
    const std::optional<Line> actual = transact(wire_, may_answer ? options_.timeout : broadcast_pause);
    if (const auto baud = request.valid ? baud_after(request.to, request.payload) : std::nullopt)
        bus_->set_baud(*baud);
    ++totals_.requests;
    if (!is_known) {
        ++totals_.unchecked;
    } else if (auto parts = compare(expected, actual ? &*actual : nullptr)) {
        ++totals_.different;
        sink_({totals_.requests, request, expected, actual ? &*actual : nullptr, std::move(*parts)});
    } else {
        ++totals_.same;
    }
}

std::optional<Line> Replayer::transact(Bytes wire, Duration timeout) {
    std::array<std::uint8_t, max_wire_size> buffer;
    // A reply that came too late must not pass for the next one.
    for (std::size_t heard = 0, size = 1; size != 0 && heard < most_bytes_awaited; heard += size)
        size = bus_->receive(buffer, {});
    bus_->send(wire);
    live_.feed({.side = Side::sent, .bytes = wire});
    live_.pause();
    reply_.reset();
    for (std::size_t heard = 0, size = 1; !reply_ && size != 0 && heard < most_bytes_awaited; heard += size) {
        size = bus_->receive(buffer, timeout + wire_time(wire.size()));
        live_.feed({.side = Side::received, .bytes = Bytes(buffer).first(size)});
        live_.pause();
    }
    return std::exchange(reply_, std::nullopt);
}

/// Nothing if the replies agree.
std::optional<std::vector<std::size_t>> Replayer::compare(const Line* expected, const Line* actual) const {
    if (!expected && !actual)
        return std::nullopt;
    std::vector<std::size_t> parts;
    if (!expected || !actual || !actual->valid)
        return parts;
    if (expected->payload == actual->payload)
        return std::nullopt;

    const auto is_all_answers = [](const Line& reply) {
        std::size_t size = 1;
        for (const Line::Part& part : reply.parts)
            size += part.report ? 1 + part.data.size() : max_payload;
        return size == reply.payload.size() && static_cast<Status>(reply.payload.front()) == Status::normal;
    };
    if (!is_all_answers(*expected) || !is_all_answers(*actual) ||
        expected->parts.size() != actual->parts.size())
        return parts;
    for (std::size_t index = 0; index < expected->parts.size(); ++index) {
        const Line::Part& one = expected->parts[index];
        const Line::Part& other = actual->parts[index];
        if (one.report != other.report || (one.data != other.data && !options_.ignored.contains(one.name())))
            parts.push_back(index);
    }
    return parts.empty() ? std::nullopt : std::optional(parts);
}

} // namespace jvs::capture
