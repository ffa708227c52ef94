#pragma once

#include <jvs/protocol/cursor.hpp>

#include <vector>

namespace jvs {

/// Switches packed as they are sent, first one in the top bit. A press is remembered until it
/// has been sent once, so that a tap between two polls is not lost.
class SwitchBank {
public:
    explicit SwitchBank(std::size_t count) : count_(count), bytes_((count + 7) / 8) {}

    [[nodiscard]] std::size_t size() const noexcept { return count_; }

    [[nodiscard]] std::optional<std::uint32_t> get(std::size_t index) const noexcept {
        if (index >= count_)
            return std::nullopt;
        return (bytes_[index / 8].held & mask(index)) != 0 ? 1 : 0;
    }

    /// `index` must be below size().
    void set(std::size_t index, bool pressed) noexcept {
        Byte& byte = bytes_[index / 8];
        if (pressed) {
            byte.unsent |= mask(index) & ~byte.held;
            byte.held |= mask(index);
        } else {
            byte.held &= ~mask(index);
        }
    }

    /// The byte to send; 0 past the end.
    [[nodiscard]] std::uint8_t poll(std::size_t index) noexcept {
        if (index >= bytes_.size())
            return 0;
        const unsigned value = bytes_[index].held | bytes_[index].unsent;
        bytes_[index].unsent = 0;
        return static_cast<std::uint8_t>(value);
    }

    void poll(std::size_t byte_count, Writer& data) noexcept {
        for (std::size_t index = 0; index < byte_count; ++index)
            data.u8(poll(index));
    }

    /// These two take an index below size().
    [[nodiscard]] bool has_tap(std::size_t index) const noexcept {
        return (bytes_[index / 8].unsent & mask(index)) != 0;
    }
    void forget_tap(std::size_t index) noexcept { bytes_[index / 8].unsent &= ~mask(index); }

    /// Taps made while no host was listening must not greet the next one.
    void forget_taps() noexcept {
        for (Byte& byte : bytes_)
            byte.unsent = 0;
    }

private:
    struct Byte {
        unsigned held = 0;
        unsigned unsent = 0;
    };

    static unsigned mask(std::size_t index) noexcept { return 0x80U >> (index % 8); }

    std::size_t count_;
    std::vector<Byte> bytes_;
};

} // namespace jvs
