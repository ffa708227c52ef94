// A directory entry: the frame that describes one block.
#pragma once

#include "ps1/frames.hpp"

#include <algorithm>

namespace jvs::ps1 {

inline constexpr std::size_t max_name_size = 20;

struct Entry {
    /// A deleted save's states are these plus `deletion`.
    enum State : std::uint8_t { first = 0x51, middle = 0x52, last = 0x53, unused = 0xA0 };
    static constexpr std::uint8_t deletion = 0x50;

    std::uint32_t state = unused;
    std::uint32_t size = 0; ///< This and the name count only in a save's first entry.
    std::size_t next = 0;   ///< The following block, or 0 at the end. A damaged card may say over 15.
    std::string_view name;

    [[nodiscard]] bool is_free() const noexcept { return state >= unused && state <= last + deletion; }
    [[nodiscard]] bool continues_a_save() const noexcept { return state == middle || state == last; }
    [[nodiscard]] bool has_known_state() const noexcept {
        return is_free() || state == first || continues_a_save();
    }

    static Entry read(Bytes frame) {
        return {little_endian(frame, 0, 4), little_endian(frame, 4, 4),
                (little_endian(frame, 8, 2) + 1) & 0xFFFFU, text_field(frame, 10, max_name_size)};
    }

    void write(std::span<std::uint8_t> frame) const {
        const auto put = [&](std::size_t at, std::size_t count, std::size_t value) {
            for (std::size_t byte = 0; byte < count; ++byte)
                frame[at + byte] = static_cast<std::uint8_t>(value >> (8 * byte));
        };
        std::ranges::fill(frame, 0);
        put(0, 4, state);
        put(4, 4, size);
        put(8, 2, next - 1);
        std::ranges::copy(text::as_bytes(name.substr(0, max_name_size)), frame.begin() + 10);
        frame.back() = frame_checksum(frame);
    }
};

} // namespace jvs::ps1
