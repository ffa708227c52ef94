#pragma once

#include <jvs/link/frame.hpp>
#include <jvs/protocol/identity.hpp>

namespace jvs {

/// A character display. Text wraps at the end of a row and scrolls at the bottom; a two-byte
/// Shift-JIS character takes two cells of one row.
class Display {
public:
    explicit Display(const Features& features);

    /// Both return whether anything visible changed.
    bool write(Bytes text) noexcept;
    bool clear() noexcept;

    [[nodiscard]] std::string_view row(std::size_t index) const noexcept;

private:
    [[nodiscard]] bool is_lead_byte(char byte) const noexcept;
    void put(char byte) noexcept;
    void print(std::string_view character) noexcept;
    void line_feed() noexcept;
    void backspace() noexcept;
    void erase() noexcept;

    std::size_t columns_;
    std::size_t rows_;
    bool shift_jis_;
    std::string cells_;
    std::string before_; // kept so that comparing needs no allocation
    std::size_t column_ = 0;
    std::size_t row_ = 0;
    char lead_ = 0;
};

} // namespace jvs
