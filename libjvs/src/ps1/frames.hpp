// Where things are on a card, and the small readers that its formats share.
#pragma once

#include "text/text.hpp"

#include <jvs/ps1/card.hpp>

#include <functional>
#include <numeric>

namespace jvs::ps1 {

inline constexpr std::size_t block_size = 64 * frame_size;
/// Blocks 1 to 15 hold saves, and frames 1 to 15 are their directory entries.
inline constexpr std::size_t save_blocks = 15;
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

inline bool has_mark(Bytes bytes, std::size_t at, std::string_view mark) noexcept {
    return at <= bytes.size() && text::as_text(bytes.subspan(at)).starts_with(mark);
}

/// A field of text, up to its NUL or its end.
inline std::string_view text_field(Bytes bytes, std::size_t at, std::size_t size) {
    const std::string_view field = text::as_text(bytes).substr(at, size);
    return field.substr(0, field.find('\0'));
}

inline std::uint32_t little_endian(Bytes bytes, std::size_t at, std::size_t size) {
    std::uint32_t value = 0;
    while (size-- > 0)
        value = value << 8U | bytes[at + size];
    return value;
}

} // namespace jvs::ps1
