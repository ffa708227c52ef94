#include "capture/diagnosis/line_watch.hpp"

#include "capture/diagnosis/memory.hpp"
#include "capture/diagnosis/swapped_wires.hpp"

#include <algorithm>
#include <vector>

namespace jvs::diagnosis {
namespace {

/// Switching a cabinet on or off makes a few bytes.
constexpr std::size_t least_noise = 8;
/// Stray bytes between frames that keep coming harm nobody.
constexpr Duration between_frames = std::chrono::milliseconds(250);
/// Three damaged frames among this many are a fault: about one in a hundred.
constexpr std::uint64_t recent_frames = 256;

} // namespace

void LineWatch::on_good_frame(Duration time) noexcept {
    // What looked like damaged frames in a spell of pure noise was a part of that noise.
    if (noise_size_ >= least_noise && 2 * framed_size_ < noise_size_ &&
        time - last_good_frame_ >= between_frames)
        damage_ = {};
    ++good_frames_;
    last_good_frame_ = time;
    noise_size_ = framed_size_ = 0;
}

void LineWatch::on_damage(Duration time) noexcept {
    std::shift_right(damage_.begin(), damage_.end(), 1);
    damage_.front() = {time, good_frames_};
}

void LineWatch::on_noise(Bytes bytes, Duration time) noexcept {
    for (const std::uint8_t byte : bytes)
        noise_[noise_size_++ % noise_.size()] = {time, byte};
}

void LineWatch::on_bad_checksum(std::size_t size) noexcept {
    framed_size_ += size;
    for (std::uint64_t back = 1; back <= std::min<std::uint64_t>(size, noise_size_); ++back)
        noise_[(noise_size_ - back) % noise_.size()].framed = true;
}

std::optional<State> LineWatch::fault(Duration now, std::size_t unfinished) const {
    if (const auto state = noise_fault(now, unfinished))
        return state;
    const auto& first = damage_.back();
    const auto& last = damage_.front();
    if (first && last && good_frames_ - first->good_frames < recent_frames && now - last->time < memory &&
        std::max(last->time, last_good_frame_) - first->time < episode)
        return State::checksum_errors;
    return std::nullopt;
}

std::optional<State> LineWatch::noise_fault(Duration now, std::size_t unfinished) const {
    if (noise_size_ == 0 || (good_frames_ != 0 && now - last_good_frame_ < between_frames))
        return std::nullopt;
    const Duration latest = noise_[(noise_size_ - 1) % noise_.size()].time;
    if (now - latest >= memory)
        return std::nullopt;

    std::vector<std::uint8_t> bytes;
    std::size_t framed = 0;
    for (std::uint64_t back = std::min<std::uint64_t>(noise_size_, noise_.size()); back > 0; --back) {
        const Noise& noise = noise_[(noise_size_ - back) % noise_.size()];
        if (latest - noise.time >= episode || (back <= unfinished && now - noise.time < between_frames))
            continue;
        bytes.push_back(noise.byte);
        framed += noise.framed ? 1 : 0;
    }
    if (bytes.size() < least_noise)
        return std::nullopt;
    if (2 * framed > bytes.size())
        return State::checksum_errors;
    return looks_swapped(bytes) ? State::swapped_wires : State::wrong_speed;
}

} // namespace jvs::diagnosis
