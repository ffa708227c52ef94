// The frames of a card's first block.
#pragma once

#include <jvs/ps1/card.hpp>

#include <functional>
#include <numeric>

namespace jvs::ps1 {

inline constexpr std::size_t first_directory_frame = 1;
inline constexpr std::size_t first_bad_list_frame = 16;
/// Frames from here on carry no checksum.
inline constexpr std::size_t checksummed_frames = 36;

inline std::span<std::uint8_t> frame_of(CardImage& image, std::size_t index) {
    return std::span(image).subspan(index * frame_size, frame_size);
}

inline Bytes frame_of(const CardImage& image, std::size_t index) {
    return std::span(image).subspan(index * frame_size, frame_size);
}

/// What a frame's last byte should be.
inline std::uint8_t frame_checksum(Bytes frame) {
    return std::accumulate(frame.begin(), frame.end() - 1, std::uint8_t{0}, std::bit_xor<std::uint8_t>{});
}

} // namespace jvs::ps1
