#pragma once

#include "capture/novelty.hpp"

namespace jvs::capture {

/// A request with what followed it up to its reply; or a line that belongs to no request.
using Exchange = std::span<const Line>;

/// Puts packets into words. It holds a request back until it knows what became of it.
class Narrator {
public:
    using Sink = std::function<void(Exchange)>;

    /// Times count from `origin`, or else from the first packet that has one.
    explicit Narrator(Sink sink, std::optional<Time> origin = {}) : sink_(std::move(sink)), origin_(origin) {}

    void take(const Packet& packet);
    /// The bus has fallen silent, or the stream has ended: no reply is coming.
    void flush();

private:
    Line& hold(const Packet& packet);
    void take_frame(const Packet& packet);
    void take_stray(const Packet& packet);
    void release(bool reply_is_missing);

    Sink sink_;
    std::optional<Time> origin_;
    Novelty novelty_;
    std::vector<Line> held_;
    bool awaiting_ = false;
    std::vector<std::uint8_t> stray_start_; ///< Of the run that the last held line is about.
    std::uint64_t stray_run_ = 0;
    std::uint64_t stray_bytes_ = 0; ///< These two since the last frame.
    std::uint64_t lost_bytes_ = 0;
};

} // namespace jvs::capture
