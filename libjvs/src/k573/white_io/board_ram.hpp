#pragma once

#include <jvs/link/frame.hpp>

#include <algorithm>
#include <vector>

namespace jvs::k573 {

/// The White I/O's RAM, through which all card and plate data passes.
class BoardRam {
public:
    static constexpr std::size_t size = 0x80000;

    /// Empty unless all of it lies within the RAM.
    [[nodiscard]] std::span<std::uint8_t> range(std::size_t address, std::size_t count) noexcept {
        return address + count <= size ? std::span(bytes_).subspan(address, count)
                                       : std::span<std::uint8_t>{};
    }

    void clear() noexcept {
        std::ranges::fill(bytes_, 0);
        anything_lost_ = false;
    }

    /// The host believes that it stored things here which are gone.
    void lose() noexcept {
        std::fill(lost_.begin(), lost_.end(), true);
        anything_lost_ = true;
    }

    /// These two take what range() returned.
    void mark_filled(Bytes part) noexcept {
        if (anything_lost_ && !part.empty())
            std::fill_n(lost_.begin() + (part.data() - bytes_.data()), part.size(), false);
    }

    [[nodiscard]] bool is_lost(Bytes part) const noexcept {
        if (!anything_lost_ || part.empty())
            return false;
        const auto first = lost_.begin() + (part.data() - bytes_.data());
        return std::find(first, first + std::ssize(part), true) != first + std::ssize(part);
    }

private:
    std::vector<std::uint8_t> bytes_ = std::vector<std::uint8_t>(size);
    std::vector<bool> lost_ = std::vector<bool>(size);
    bool anything_lost_ = false;
};

} // namespace jvs::k573
