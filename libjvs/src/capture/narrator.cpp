#include "capture/narrator.hpp"

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

using Kind = Packet::Kind;

/// A run of stray bytes is one line, up to this length.
constexpr std::uint64_t longest_stray_run = 65536;
constexpr std::size_t stray_bytes_kept = 32;
constexpr std::size_t most_lines_held = 16;

} // namespace

void Narrator::take(const Packet& packet) {
    if (packet.is_frame())
        return take_frame(packet);
    if (packet.kind == Kind::stray)
        return take_stray(packet);
    release(packet.kind != Kind::loss);
    lost_bytes_ += packet.record.lost;
    hold(packet);
    release(false);
}

Line& Narrator::hold(const Packet& packet) {
    Line& line = held_.emplace_back(to_line(packet));
    if (line.time && packet.kind != Kind::board) {
        origin_ = origin_.value_or(*line.time);
        line.elapsed = *line.time - *origin_;
    }
    return line;
}

void Narrator::take_frame(const Packet& packet) {
    const bool continues = awaiting_ && (packet.echo || packet.pairing != Packet::Pairing::none);
    if (!continues)
        flush();
    Line& line = hold(packet);
    line.stray_bytes = std::exchange(stray_bytes_, 0);
    line.lost_bytes = std::exchange(lost_bytes_, 0);
    line.repeat = packet.echo;
    if (!packet.echo)
        awaiting_ = packet.awaits_reply;
    if (!awaiting_)
        release(false);
}

void Narrator::take_stray(const Packet& packet) {
    if (held_.size() >= most_lines_held)
        flush();
    if (held_.empty() || held_.back().kind != Kind::stray || stray_run_ >= longest_stray_run) {
        hold(packet);
        stray_start_.clear();
        stray_run_ = 0;
    }
    const Bytes bytes = packet.record.bytes;
    const Bytes kept = bytes.first(std::min(bytes.size(), stray_bytes_kept - stray_start_.size()));
    stray_start_.insert(stray_start_.end(), kept.begin(), kept.end());
    stray_run_ += bytes.size();
    stray_bytes_ += bytes.size();
    held_.back().text = stray_words(stray_start_, stray_run_);
}

void Narrator::flush() {
    release(true);
}

void Narrator::release(bool reply_is_missing) {
    if (held_.empty())
        return;
    if (Line& request = held_.front(); request.kind == Kind::request && !request.echo) {
        Line* reply = held_.back().kind == Kind::reply ? &held_.back() : nullptr;
        request.repeat = novelty_.is_repeat(request, reply);
        if (reply)
            reply->repeat = request.repeat;
        if (awaiting_ && reply_is_missing) {
            request.unanswered = request.trouble = true;
            request.text += " (no reply)";
        }
    }
    awaiting_ = false;
    sink_(std::exchange(held_, {}));
}

} // namespace jvs::capture
