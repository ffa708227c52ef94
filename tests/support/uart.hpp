#pragma once

#include <jvs/link/bus.hpp>

#include <vector>

namespace jvs::test {

/// A UART at 115200 8N1 that samples a line sixteen times a bit. Like Linux in raw mode, it delivers
/// bytes whose stop bit was wrong, and a break as one zero.
struct Uart {
    double sender_baud = standard_baud;
    bool swapped = false;
    double gap_bits = 0; ///< The sender's pause after each byte.
    /// Whether a low stop bit is taken for the next start bit, as a 16550 does.
    bool restarts = false;

    /// What comes out for one burst of bytes with an idle line before and after it.
    [[nodiscard]] std::vector<std::uint8_t> receive(Bytes sent) const;
};

} // namespace jvs::test
