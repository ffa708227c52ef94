// The factory mode that a game enters when it finds a Master Calendar.
#pragma once

#include "k573/host/driver.hpp"

#include <jvs/k573/cartridge_id.hpp>

namespace jvs::k573 {

/// What the modelled 573 is fitted with.
struct Cabinet {
    /// The serial numbers of the DS2401s in the cartridge and on the I/O board, where there is one.
    std::optional<std::uint64_t> cartridge_serial;
    std::optional<std::uint64_t> io_serial;
    HashWidth hash_width = HashWidth::bits16;
    std::endian hash_order = std::endian::big;
};

struct ClockReading {
    int year = 0; ///< In full.
    unsigned month = 0;
    unsigned day = 0;
    unsigned weekday = 0; ///< 0 is Sunday.
    unsigned hour = 0;
    unsigned minute = 0;
    unsigned second = 0;
};

struct RtcRegister {
    std::uint32_t address = 0;
    std::string_view name;
    std::uint8_t value = 0;
};

struct Provisioned {
    ClockReading clock;
    std::uint8_t area = 0;
    std::uint32_t main = 0;
    std::uint32_t sub = 0;
    CartridgeId trace_id{};
    std::string record;
};

/// Holds the whole conversation, which uses up one of the calendar's serials. Throws Failure.
[[nodiscard]] Provisioned provision(Driver& driver, const Target& calendar, const Cabinet& cabinet);

/// The text that a game sends with command 7E.
[[nodiscard]] std::string cabinet_record(const Cabinet& cabinet);

/// The M48T58's clock registers for a time, with their control bits at 0.
[[nodiscard]] std::array<RtcRegister, 7> rtc_registers(const ClockReading& clock);

} // namespace jvs::k573
