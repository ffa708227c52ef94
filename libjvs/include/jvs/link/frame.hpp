// The link layer: SYNC, node, count, payload, SUM, with everything after SYNC escaped.
// Nothing here allocates.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

namespace jvs {

using Bytes = std::span<const std::uint8_t>;

inline constexpr std::uint8_t sync_byte = 0xE0;
inline constexpr std::uint8_t mark_byte = 0xD0;

inline constexpr std::uint8_t master_node = 0x00;
inline constexpr std::uint8_t last_node = 0x1F;
inline constexpr std::uint8_t broadcast_node = 0xFF;

/// The count byte includes SUM, which leaves this much.
inline constexpr std::size_t max_payload = 254;
/// SYNC, then node, count, payload and SUM with every byte escaped.
inline constexpr std::size_t max_wire_size = 1 + 2 * (max_payload + 3);

/// A received frame, unescaped. It borrows its payload from the decoder that returned it.
struct Frame {
    std::uint8_t node = 0;
    Bytes payload;
    bool valid = true; ///< False when SUM is wrong or the count leaves no room for one.
};

/// The SUM byte of a frame.
[[nodiscard]] std::uint8_t checksum(std::uint8_t node, Bytes payload) noexcept;

/// A frame as it goes on the wire.
class WireFrame {
public:
    WireFrame() = default;
    /// Throws UsageError if the payload is longer than max_payload.
    WireFrame(std::uint8_t node, Bytes payload) { assign(node, payload); }

    void assign(std::uint8_t node, Bytes payload);
    void clear() noexcept { size_ = 0; }
    [[nodiscard]] Bytes bytes() const noexcept { return {bytes_.data(), size_}; }

private:
    std::array<std::uint8_t, max_wire_size> bytes_{};
    std::size_t size_ = 0;
};

/// Finds frames in a byte stream, however it is cut into reads. Any SYNC starts a new frame.
class Decoder {
public:
    /// Consumes `input` up to the end of the next frame and returns that frame, which is good
    /// until the next call. Without one, it consumes all of `input` and keeps the unfinished part.
    [[nodiscard]] std::optional<Frame> next(Bytes& input) noexcept;

    /// Wire bytes of a frame that has begun and not ended.
    [[nodiscard]] std::size_t pending() const noexcept { return wire_size_; }
    /// Wire bytes so far that were part of no frame: noise, and frames cut short by a SYNC.
    [[nodiscard]] std::uint64_t discarded() const noexcept { return discarded_; }

private:
    [[nodiscard]] Frame finish() noexcept;

    std::array<std::uint8_t, max_payload + 3> body_{}; // node, count, payload, SUM
    std::size_t size_ = 0;
    std::size_t wire_size_ = 0;
    std::uint64_t discarded_ = 0;
    bool marked_ = false;
};

} // namespace jvs
