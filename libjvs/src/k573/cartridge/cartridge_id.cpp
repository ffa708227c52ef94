// The formats are those of psx-spx, "Cartridge identifiers".

#include <jvs/k573/cartridge_id.hpp>

#include <jvs/protocol/cursor.hpp>

#include <numeric>

namespace jvs::k573 {
namespace {

constexpr std::uint8_t ds2401_family = 0x01;
constexpr std::uint8_t assigned_type = 0x81;
constexpr std::uint8_t hashed_type = 0x82;
constexpr int serial_bits = 48;

constexpr std::uint64_t low_bits(std::uint64_t value, int count) noexcept {
    return value & ((std::uint64_t{1} << count) - 1);
}

CartridgeId trace_id(std::uint8_t type, std::uint16_t first, std::uint32_t second) noexcept {
    CartridgeId id{};
    Writer writer(id);
    writer.u8(type);
    writer.u16(first);
    writer.u32(second);
    writer.u8(~std::accumulate(id.begin(), id.end(), 0U));
    return id;
}

std::string four_digits(std::uint64_t value) {
    return std::to_string(10'000 + value % 10'000).substr(1);
}

} // namespace

std::uint8_t ds2401_crc(Bytes bytes) noexcept {
    constexpr unsigned reflected_polynomial = 0x8C; // x^8 + x^5 + x^4 + 1
    unsigned remainder = 0;
    for (const std::uint8_t byte : bytes) {
        remainder ^= byte;
        for (int bit = 0; bit < 8; ++bit)
            remainder = remainder >> 1U ^ (remainder & 1U) * reflected_polynomial;
    }
    return static_cast<std::uint8_t>(remainder);
}

CartridgeId ds2401_id(std::uint64_t serial) noexcept {
    CartridgeId id{};
    Writer writer(id);
    writer.u8(ds2401_family);
    for (int shift = 0; shift < serial_bits; shift += 8)
        writer.u8(static_cast<std::uint8_t>(serial >> shift));
    writer.u8(ds2401_crc(writer.written()));
    return id;
}

CartridgeId assigned_trace_id(std::uint16_t main, std::uint32_t sub) noexcept {
    return trace_id(assigned_type, main, sub);
}

std::uint16_t trace_hash(std::uint64_t serial, HashWidth width) noexcept {
    const int bits = static_cast<int>(width);
    std::uint64_t folded = 0;
    for (std::uint64_t rest = low_bits(serial, serial_bits); rest != 0; rest >>= bits)
        folded ^= low_bits(rest, bits);
    return static_cast<std::uint16_t>(folded);
}

CartridgeId hashed_trace_id(std::uint16_t hash, std::endian order) noexcept {
    return trace_id(hashed_type, order == std::endian::big ? hash : std::rotl(hash, 8), 0);
}

std::string io_board_label(std::uint64_t serial, SerialWidth width) {
    const std::uint64_t shown = low_bits(serial, static_cast<int>(width));
    return four_digits(shown / 10'000) + '-' + four_digits(shown);
}

} // namespace jvs::k573
