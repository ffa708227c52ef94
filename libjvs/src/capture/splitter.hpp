#pragma once

#include "capture/record.hpp"

#include <vector>

namespace jvs::capture {

/// Cuts records anew, so that each is one frame or a run of stray bytes. No byte is left out.
class Splitter {
public:
    static constexpr std::size_t max_stray_run = 4096;

    /// `frame` is null for stray bytes.
    using Sink = std::function<void(const Record& piece, const Frame* frame)>;

    explicit Splitter(Sink sink) : sink_(std::move(sink)) {}

    void feed(const Record& record);
    /// Gives up on frames that have begun, and returns whether there were any.
    bool finish();

private:
    /// Each side is decoded by itself: a logic analyser sees a frame and its echo at the same time.
    struct Lane {
        Decoder decoder;
        std::vector<std::uint8_t> begun; ///< The wire bytes of an unfinished frame.
        Record first;                    ///< The record in which it began.
        std::uint64_t began_at = 0;      ///< Both count records.
        std::uint64_t grew_at = 0;
    };

    void emit_stray(Record record, Bytes bytes);
    void emit_frame(Lane& lane, const Record& last, Bytes end, const Frame& frame);
    void drop_begun(Lane& lane);
    void abandon(Lane& lane);

    Sink sink_;
    std::array<Lane, 3> lanes_;
    std::uint64_t records_ = 0;
};

} // namespace jvs::capture
