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

    void clear() noexcept { std::ranges::fill(bytes_, 0); }

private:
    std::vector<std::uint8_t> bytes_ = std::vector<std::uint8_t>(size);
};

} // namespace jvs::k573
