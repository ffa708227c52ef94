#include "k573/host/provision.hpp"

#include "k573/host/failure.hpp"
#include "protocol/konami_commands.hpp"
#include "text/text.hpp"

#include <jvs/k573/master_calendar.hpp>

#include <functional>
#include <numeric>

namespace jvs::k573 {
namespace {

constexpr std::string_view clock_step = "reading the clock";
using calendar_code::sub_block_label;
constexpr Duration tick_limit = std::chrono::seconds(2);

class Conversation {
public:
    Conversation(Driver& driver, const Target& calendar) : driver_(&driver), calendar_(calendar) {}

    /// Games read until the seconds change.
    ClockReading read_clock_at_tick() {
        const ClockReading first = read_clock();
        ClockReading clock;
        if (!driver_->each_frame_until(tick_limit,
                                       [&] { return (clock = read_clock()).second != first.second; }))
            throw Failure(clock_step, "the calendar's seconds never change, and a game waits until they do");
        return clock;
    }

    std::uint8_t read_area() {
        return call("reading the area",
                    Request(calendar_code::read_rom).u16(calendar_code::area_address).u8(1))
            .front();
    }

    std::uint32_t read_main() {
        constexpr std::string_view step = "reading the main ID";
        const Buffer data =
            call(step, Request(calendar_code::read_id).u16(calendar_code::main_address).u8(4));
        return at_most(max_main_id, step, Reader(data).u32());
    }

    /// Returns the serial, once the calendar has stored the next.
    std::uint32_t take_sub() {
        constexpr std::string_view reading = "reading the sub ID";
        constexpr std::string_view storing = "storing the next sub ID";
        const std::uint32_t sub = at_most(max_sub_id, reading, read_sub(reading));
        const std::uint32_t next = sub + 1;
        call(storing,
             Request(calendar_code::write_id).u16(calendar_code::sub_address).u8(8).u32(next).u32(~next));
        if (const std::uint32_t stored = read_sub(storing); stored != next)
            throw Failure(storing, "the calendar holds " + std::to_string(stored) + " in place of " +
                                       std::to_string(next) + ", so cartridges would share serials");
        return sub;
    }

    void send_record(std::string_view record) {
        for (const std::uint8_t character : text::as_bytes(record))
            call("sending the record", Request(calendar_code::record).u8(character));
    }

private:
    Buffer call(std::string_view step, const Request& request) {
        return driver_->call(step, calendar_, request);
    }

    ClockReading read_clock() {
        using namespace std::chrono;
        const Buffer data = call(clock_step, Request(calendar_code::clock));
        Reader in(data);
        const int short_year = in.u8();
        const ClockReading clock{short_year + (short_year >= 70 ? 1900 : 2000),
                                 in.u8(),
                                 in.u8(),
                                 in.u8(),
                                 in.u8(),
                                 in.u8(),
                                 in.u8()};
        if (short_year > 99 || !(year(clock.year) / month(clock.month) / day(clock.day)).ok() ||
            clock.hour > 23 || clock.minute > 59 || clock.second > 59)
            throw Failure(clock_step,
                          text::hex(data) + " is not a date and time; the fields are binary, not BCD");
        return clock;
    }

    std::uint32_t read_sub(std::string_view step) {
        const Buffer data = call(step, Request(calendar_code::read_id)
                                           .u16(calendar_code::sub_block_address)
                                           .u8(calendar_code::sub_block_size));
        Reader in(data);
        const std::string_view label = text::as_text(in.take(sub_block_label.size()));
        const std::uint32_t sub = in.u32();
        if (label != sub_block_label || in.u32() != ~sub)
            throw Failure(step, text::hex(data) + " is not " + std::string(sub_block_label) +
                                    ", a serial and its complement");
        return sub;
    }

    static std::uint32_t at_most(std::uint32_t most, std::string_view step, std::uint32_t id) {
        if (id > most)
            throw Failure(step, "the calendar gave " + std::to_string(id) + ", and games take at most " +
                                    std::to_string(most));
        return id;
    }

    Driver* driver_;
    Target calendar_;
};

std::uint16_t hash_of(const Cabinet& cabinet) {
    return trace_hash(cabinet.cartridge_serial.value_or(0), cabinet.hash_width);
}

std::uint8_t bcd(unsigned value) {
    return static_cast<std::uint8_t>(value / 10 << 4U | value % 10);
}

} // namespace

Provisioned provision(Driver& driver, const Target& calendar, const Cabinet& cabinet) {
    Conversation conversation(driver, calendar);
    Provisioned result;
    result.clock = conversation.read_clock_at_tick();
    result.area = conversation.read_area();
    result.main = conversation.read_main();
    result.sub = conversation.take_sub();
    result.trace_id = cabinet.cartridge_serial
                          ? hashed_trace_id(hash_of(cabinet), cabinet.hash_order)
                          : assigned_trace_id(static_cast<std::uint16_t>(result.main), result.sub);
    result.record = cabinet_record(cabinet);
    conversation.send_record(result.record);
    return result;
}

// One record is known, from MAME's k573mcal.cpp. This gives that one, though its last two digits
// may be this checksum only by chance.
std::string cabinet_record(const Cabinet& cabinet) {
    constexpr int serial_digits = 12;
    std::string body = text::hex(hash_of(cabinet), 4);
    for (const std::uint64_t serial :
         {cabinet.cartridge_serial.value_or(0), cabinet.io_serial.value_or(0), std::uint64_t{0}})
        body += ':' + text::hex(serial, serial_digits);
    const int parity = std::accumulate(body.begin(), body.end(), 0, std::bit_xor<>{});
    return '@' + text::hex(body.size()) + body + text::hex(static_cast<std::uint8_t>(-parity));
}

std::array<RtcRegister, 7> rtc_registers(const ClockReading& clock) {
    return {{
        {0x1F623FF2, "second", bcd(clock.second)},
        {0x1F623FF4, "minute", bcd(clock.minute)},
        {0x1F623FF6, "hour", bcd(clock.hour)},
        {0x1F623FF8, "weekday", bcd(clock.weekday % 7 + 1)}, // games count from 1 for Sunday
        {0x1F623FFA, "day", bcd(clock.day)},
        {0x1F623FFC, "month", bcd(clock.month)},
        {0x1F623FFE, "year", bcd(clock.year % 100)},
    }};
}

} // namespace jvs::k573
