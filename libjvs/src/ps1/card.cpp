#include <jvs/ps1/card.hpp>

#include "ps1/frames.hpp"

#include <algorithm>

namespace jvs::ps1 {

void format(CardImage& image) noexcept {
    const auto fill = [&](std::size_t index, std::initializer_list<std::uint8_t> start) {
        const auto frame = frame_of(image, index);
        std::ranges::copy(start, frame.begin());
        frame.back() = frame_checksum(frame);
    };
    image.fill(0);
    fill(0, {'M', 'C'});
    for (std::size_t index = first_directory_frame; index < first_bad_list_frame; ++index)
        fill(index, {0xA0, 0, 0, 0, 0, 0, 0, 0, 0xFF, 0xFF}); // free, no next block
    for (std::size_t index = first_bad_list_frame; index < checksummed_frames; ++index)
        fill(index, {0xFF, 0xFF, 0xFF, 0xFF, 0, 0, 0, 0, 0xFF, 0xFF}); // no bad frame
    fill(scratch_frame, {'M', 'C'});
}

void RamCard::read(std::size_t first_frame, std::span<std::uint8_t> frames) {
    std::ranges::copy(std::span(image).subspan(first_frame * frame_size, frames.size()), frames.begin());
}

void RamCard::write(std::size_t first_frame, Bytes frames) {
    std::ranges::copy(frames, std::span(image).subspan(first_frame * frame_size).begin());
}

} // namespace jvs::ps1
