#include "capture/diagnosis/diagnosis.hpp"

#include "protocol/rules.hpp"

#include <algorithm>
#include <utility>

namespace jvs::diagnosis {
namespace {

/// Noise makes frames by chance, a few even with the right checksum, but seldom ones that begin so.
bool makes_sense(const Frame& frame) {
    if (frame.payload.empty())
        return false;
    const std::uint8_t first = frame.payload.front();
    if (frame.node == master_node)
        return is_status(first);
    if (frame.node == broadcast_node)
        return first >= code::reset && first <= code::commchg;
    return frame.node <= last_node && first >= code::ioident;
}

} // namespace

void Diagnosis::hear(Bytes bytes, Duration time) noexcept {
    while (!bytes.empty()) {
        const std::size_t size = std::find(bytes.begin() + 1, bytes.end(), sync_byte) - bytes.begin();
        if (bytes.front() == sync_byte && decoder_.pending() > 1) // the frame before has lost bytes
            line_.on_damage(time);
        on_piece(bytes.first(size), time);
        bytes = bytes.subspan(size);
    }
}

/// A piece has no SYNC but at its start, so at most one frame ends in it.
void Diagnosis::on_piece(Bytes piece, Duration time) noexcept {
    Bytes after = piece;
    const std::optional<Frame> frame = decoder_.next(after);
    if (frame && host_.is_dummy(frame->node)) {
        line_.on_good_frame(time); // the self-test spoils its packets on purpose
        host_.on_request(*frame, time);
    } else if (frame && frame->valid && makes_sense(*frame)) {
        on_good_frame(*frame, time);
    } else {
        line_.on_noise(piece.first(piece.size() - after.size()), time);
        if (frame && !frame->valid)
            on_bad_frame(*frame, time);
    }
    line_.on_noise(after, time);
}

void Diagnosis::on_bad_frame(const Frame& frame, Duration time) noexcept {
    constexpr std::size_t envelope = 4; // SYNC, node, count and SUM
    line_.on_damage(time);
    if (makes_sense(frame))
        line_.on_bad_checksum(frame.payload.size() + envelope);
    // Neither the complaint about a bad request nor the request to repeat a bad reply is new damage.
    reply_due_ = false;
    heard_reply_ = false;
}

void Diagnosis::on_good_frame(const Frame& frame, Duration time) noexcept {
    line_.on_good_frame(time);
    const std::uint8_t first = frame.payload.front();
    if (frame.node != master_node) {
        if (first == code::retransmit && heard_reply_) // we did, and the host did not
            line_.on_damage(time);
        host_.on_request(frame, time);
        reply_due_ = true;
        heard_reply_ = false;
    } else if (std::exchange(reply_due_, false)) { // a second is the adapter's echo
        if (first == static_cast<std::uint8_t>(Status::checksum_error))
            line_.on_damage(time);
        host_.on_reply(frame.payload);
        heard_reply_ = true;
    }
}

Finding Diagnosis::finding(Duration now) const {
    Finding finding = host_.finding(now);
    finding.state = line_.fault(now, decoder_.pending()).value_or(finding.state);
    return finding;
}

} // namespace jvs::diagnosis
