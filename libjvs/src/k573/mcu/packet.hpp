#pragma once

#include <jvs/protocol/cursor.hpp>

namespace jvs::k573 {

/// A packet as the CPU and the MCU pass it to each other: unescaped, in little-endian words.
class Packet {
public:
    static constexpr std::size_t header_size = 3; ///< SYNC, node and count
    static constexpr std::size_t max_size = header_size + max_payload + 1;

    /// The payload must fit.
    void assign(std::uint8_t node, Bytes payload) noexcept {
        Writer out(bytes_);
        out.u8(sync_byte);
        out.u8(node);
        out.u8(static_cast<std::uint32_t>(payload.size() + 1));
        out.put(payload);
        out.u8(checksum(node, payload));
        if (out.written().size() % 2 != 0)
            out.u8(0);
        words_ = out.written().size() / 2;
    }

    void clear() noexcept { words_ = 0; }

    /// The packet must not be whole yet.
    void append(std::uint16_t word) noexcept {
        bytes_[2 * words_] = static_cast<std::uint8_t>(word);
        bytes_[2 * words_ + 1] = static_cast<std::uint8_t>(word >> 8U);
        ++words_;
    }

    [[nodiscard]] std::size_t words() const noexcept { return words_; }
    [[nodiscard]] std::uint16_t word(std::size_t index) const noexcept {
        return static_cast<std::uint16_t>(bytes_[2 * index] | bytes_[2 * index + 1] << 8U);
    }

    /// Whether it is as long as its count says.
    [[nodiscard]] bool whole() const noexcept { return 2 * words_ >= header_size + count(); }
    [[nodiscard]] bool has_sync() const noexcept { return bytes_[0] == sync_byte; }
    /// Whether it is whole, and its checksum is there and right.
    [[nodiscard]] bool valid() const noexcept {
        return whole() && count() != 0 && bytes_[header_size + count() - 1] == checksum(node(), payload());
    }

    /// These two are for a valid packet.
    [[nodiscard]] std::uint8_t node() const noexcept { return bytes_[1]; }
    [[nodiscard]] Bytes payload() const noexcept { return Bytes(bytes_).subspan(header_size, count() - 1); }

private:
    [[nodiscard]] std::size_t count() const noexcept { return bytes_[2]; }

    std::array<std::uint8_t, max_size> bytes_{};
    std::size_t words_ = 0;
};

} // namespace jvs::k573
