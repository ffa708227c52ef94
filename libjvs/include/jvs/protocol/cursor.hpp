// Bounded big-endian cursors, so that no handler does index arithmetic.
#pragma once

#include <jvs/link/frame.hpp>

#include <algorithm>

namespace jvs {

/// Reads from the front of a span. Past its end, numbers read as 0 and spans come short.
class Reader {
public:
    explicit constexpr Reader(Bytes bytes) noexcept : rest_(bytes) {}

    constexpr Bytes take(std::size_t count) noexcept {
        const Bytes taken = rest_.first(std::min(count, rest_.size()));
        rest_ = rest_.subspan(taken.size());
        return taken;
    }
    constexpr std::uint8_t u8() noexcept { return rest_.empty() ? 0 : take(1).front(); }
    constexpr std::uint16_t u16() noexcept { return static_cast<std::uint16_t>(number(2)); }
    constexpr std::uint32_t u24() noexcept { return number(3); }
    constexpr std::uint32_t u32() noexcept { return number(4); }
    [[nodiscard]] constexpr Bytes rest() const noexcept { return rest_; }

private:
    constexpr std::uint32_t number(int size) noexcept {
        std::uint32_t value = 0;
        while (size-- > 0)
            value = value << 8U | u8();
        return value;
    }

    Bytes rest_;
};

/// Appends to a buffer. What does not fit is dropped, and overflowed() says so.
class Writer {
public:
    explicit constexpr Writer(std::span<std::uint8_t> buffer) noexcept : buffer_(buffer) {}

    constexpr void u8(std::uint32_t value) noexcept {
        if (size_ < buffer_.size())
            buffer_[size_++] = static_cast<std::uint8_t>(value);
        else
            overflowed_ = true;
    }
    constexpr void u16(std::uint32_t value) noexcept { number(value, 2); }
    constexpr void u24(std::uint32_t value) noexcept { number(value, 3); }
    constexpr void u32(std::uint32_t value) noexcept { number(value, 4); }
    constexpr void put(Bytes bytes) noexcept {
        for (const std::uint8_t byte : bytes)
            u8(byte);
    }

    [[nodiscard]] constexpr Bytes written() const noexcept { return buffer_.first(size_); }
    [[nodiscard]] constexpr bool overflowed() const noexcept { return overflowed_; }

private:
    constexpr void number(std::uint32_t value, int size) noexcept {
        while (size-- > 0)
            u8(value >> (8 * size));
    }

    std::span<std::uint8_t> buffer_;
    std::size_t size_ = 0;
    bool overflowed_ = false;
};

} // namespace jvs
