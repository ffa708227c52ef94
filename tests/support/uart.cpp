#include "support/uart.hpp"

namespace jvs::test {

std::vector<std::uint8_t> Uart::receive(Bytes sent) const {
    constexpr int ticks_a_bit = 16;
    const double sender_bits_a_tick = sender_baud / standard_baud / ticks_a_bit;
    const double character = 10 + gap_bits;
    const auto level = [&](int tick) {
        const double time = (tick + 0.5) * sender_bits_a_tick;
        const auto index = static_cast<std::size_t>(time < 0 ? 0 : time / character);
        const auto bit = static_cast<int>(time - static_cast<double>(index) * character);
        const bool mark =
            time < 0 || index >= sent.size() || bit > 8 || (bit > 0 && (sent[index] >> (bit - 1) & 1U) != 0);
        return mark != swapped;
    };

    std::vector<std::uint8_t> received;
    const auto end = static_cast<int>(static_cast<double>(sent.size()) * character / sender_bits_a_tick);
    for (int tick = 0; tick <= end; ++tick) {
        if (!level(tick - 1) || level(tick) || level(tick + ticks_a_bit / 2))
            continue;
        tick += ticks_a_bit / 2;
        unsigned byte = 0;
        do {
            byte = 0;
            for (unsigned bit = 0; bit < 8; ++bit)
                byte |= level(tick += ticks_a_bit) ? 1U << bit : 0U;
            received.push_back(static_cast<std::uint8_t>(byte));
            tick += ticks_a_bit;
        } while (restarts && !level(tick) && byte != 0);
    }
    return received;
}

} // namespace jvs::test
