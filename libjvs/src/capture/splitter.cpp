#include "capture/splitter.hpp"

#include <algorithm>

namespace jvs::capture {

void Splitter::feed(const Record& record) {
    Lane& lane = lanes_[static_cast<std::size_t>(record.side)];
    lane.grew_at = ++records_;
    for (Bytes input = record.bytes; !input.empty();) {
        const Bytes before = input;
        const std::uint64_t discarded = lane.decoder.discarded();
        const std::optional<Frame> frame = lane.decoder.next(input);
        Bytes taken = before.first(before.size() - input.size());

        // What the decoder discards is all that had begun, and then the front of what it took.
        if (lane.decoder.discarded() != discarded) {
            const std::size_t stray =
                static_cast<std::size_t>(lane.decoder.discarded() - discarded) - lane.begun.size();
            drop_begun(lane);
            emit_stray(record, taken.first(stray));
            taken = taken.subspan(stray);
        }
        if (lane.begun.empty())
            lane.began_at = records_;
        if (frame) {
            emit_frame(lane, record, taken, *frame);
        } else {
            if (lane.begun.empty())
                lane.first = record;
            lane.begun.insert(lane.begun.end(), taken.begin(), taken.end());
        }
    }
}

void Splitter::emit_frame(Lane& lane, const Record& last, Bytes end, const Frame& frame) {
    // A talker that stayed silent through the whole of another's frame will not finish its own.
    for (Lane& other : lanes_)
        if (!other.begun.empty() && other.grew_at < lane.began_at)
            abandon(other);

    Record piece = last;
    piece.bytes = end;
    if (!lane.begun.empty()) {
        lane.begun.insert(lane.begun.end(), end.begin(), end.end());
        piece.bytes = lane.begun;
        if (lane.first.time && last.time)
            piece.duration += std::max(*last.time - *lane.first.time, Time{});
        if (lane.first.time)
            piece.time = lane.first.time;
    }
    sink_(piece, &frame);
    lane.begun.clear();
}

void Splitter::emit_stray(Record record, Bytes bytes) {
    for (; !bytes.empty(); bytes = bytes.subspan(record.bytes.size())) {
        record.bytes = bytes.first(std::min(bytes.size(), max_stray_run));
        sink_(record, nullptr);
    }
}

void Splitter::drop_begun(Lane& lane) {
    emit_stray(lane.first, lane.begun);
    lane.begun.clear();
}

void Splitter::abandon(Lane& lane) {
    drop_begun(lane);
    lane.decoder = {};
}

bool Splitter::finish() {
    const bool any = std::ranges::any_of(lanes_, [](const Lane& lane) { return !lane.begun.empty(); });
    for (Lane& lane : lanes_)
        abandon(lane);
    return any;
}

} // namespace jvs::capture
