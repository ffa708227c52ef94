// The 8-byte identifiers that a 573 keeps in its security cartridge.
#pragma once

#include <jvs/link/frame.hpp>

#include <bit>
#include <string>

namespace jvs::k573 {

using CartridgeId = std::array<std::uint8_t, 8>;

/// The 1-Wire CRC, which ends a DS2401's identifier.
[[nodiscard]] std::uint8_t ds2401_crc(Bytes bytes) noexcept;

/// What a DS2401 with this 48-bit serial number holds: family code 01, the serial from its low
/// byte up, and the CRC. A cartridge's SID and an I/O board's XID both have this form.
[[nodiscard]] CartridgeId ds2401_id(std::uint64_t serial) noexcept;

/// The trace ID of a cartridge without a DS2401 (type 81), from a Master Calendar's serials.
[[nodiscard]] CartridgeId assigned_trace_id(std::uint16_t main, std::uint32_t sub) noexcept;

/// Games differ in how many bits of hash they make.
enum class HashWidth : std::uint8_t { bits14 = 14, bits16 = 16 };

/// The hash of a cartridge's 48-bit serial number.
[[nodiscard]] std::uint16_t trace_hash(std::uint64_t serial, HashWidth width = HashWidth::bits16) noexcept;

/// The trace ID of a cartridge with a DS2401 (type 82), from trace_hash(). Games differ in the order.
[[nodiscard]] CartridgeId hashed_trace_id(std::uint16_t hash, std::endian order = std::endian::big) noexcept;

/// Games differ in how much of an I/O board's serial number they show.
enum class SerialWidth : std::uint8_t { bits32 = 32, bits48 = 48 };

/// An I/O board's serial number as a game shows it, and as a cartridge's label has it: "XXXX-YYYY".
[[nodiscard]] std::string io_board_label(std::uint64_t serial, SerialWidth width = SerialWidth::bits48);

} // namespace jvs::k573
