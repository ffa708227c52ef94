// The System 573's JVS microcontroller, as the main CPU sees it.
#pragma once

#include <jvs/link/bus.hpp>

#include <memory>
#include <vector>

namespace jvs::k573 {

/// The 16-bit registers, at their physical addresses. The 9f... and bf... aliases work too.
namespace reg {
inline constexpr std::uint32_t control = 0x1F400000;  ///< Write: bit::run
inline constexpr std::uint32_t codes = 0x1F400004;    ///< Read: bit::status, bit::error
inline constexpr std::uint32_t flags = 0x1F400006;    ///< Read: bit::sense, bit::irdy, bit::drdy
inline constexpr std::uint32_t data_in = 0x1F40000A;  ///< Read: two bytes of a reply, the first one low
inline constexpr std::uint32_t clear = 0x1F520000;    ///< Write anything: clears bit::irdy
inline constexpr std::uint32_t data_out = 0x1F680000; ///< Write: two bytes of a request
} // namespace reg

/// The MCU's share of the registers that also serve other parts of the board.
namespace bit {
inline constexpr std::uint16_t run = 0x0100;    ///< 0 holds the MCU in reset.
inline constexpr std::uint16_t status = 0x0030; ///< 0 between packets, 1 busy, 2 within a packet
inline constexpr std::uint16_t error = 0x00C0;  ///< 1 bad checksum, 2 bad sync byte, 3 none
inline constexpr std::uint16_t sense = 0x0008;  ///< 0 once the nearest board has an address
inline constexpr std::uint16_t irdy = 0x0010;   ///< JVSIRDY: reg::data_in holds a new word.
inline constexpr std::uint16_t drdy = 0x0020;   ///< JVSDRDY: the MCU has yet to take the last word.
} // namespace bit

/// It takes a packet word by word, sends it, waits for a reply and hands that over word by word.
/// After an error, or a packet that nobody answers, it does nothing more until it is reset.
///
/// `now` is the emulated machine's time, and must not go back except after restore(). Packets take
/// their wire time at 115200 baud; handshakes take none. The bus's exceptions pass through, and
/// leave the MCU waiting for its reply. Only construction and save() allocate. It is not thread-safe.
class Mcu {
public:
    static constexpr Duration never = Duration::max();

    /// The bus must outlive the MCU, which starts out as a reset leaves it.
    ///
    /// A port answers in real time, which an emulator may outrun. The call that sends a packet
    /// therefore blocks for up to `patience`, so that the reply costs no more emulated time than
    /// its bytes do. Later replies are found by polling.
    explicit Mcu(Bus& bus, Duration patience = {});
    Mcu(Mcu&&) noexcept;
    Mcu& operator=(Mcu&&) noexcept;
    ~Mcu();

    /// Bits and addresses that are not the MCU's read as 0. Reading takes nothing away.
    [[nodiscard]] std::uint16_t read(std::uint32_t address, Duration now);
    /// Bits and addresses that are not the MCU's are ignored.
    void write(std::uint32_t address, std::uint16_t value, Duration now);

    /// When the MCU next does something without being written to, or `never`. Until then reads give
    /// what they give now, but for bit::sense, which comes straight from the boards.
    [[nodiscard]] Duration next_change() const noexcept;
    /// Does what is due by `now`, as read() and write() do first. Call it at next_change(), and
    /// packets leave on time even while the CPU looks elsewhere.
    void advance(Duration now);

    /// The whole state, in under 1 KiB, for any machine and any later release. It leaves out the boards.
    [[nodiscard]] std::vector<std::uint8_t> save() const;
    /// Throws Error, and changes nothing, unless save() could have made `saved`.
    void restore(Bytes saved);

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace jvs::k573
