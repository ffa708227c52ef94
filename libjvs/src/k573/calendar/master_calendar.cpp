#include <jvs/k573/master_calendar.hpp>

#include "protocol/dialect.hpp"
#include "protocol/konami_commands.hpp"
#include "text/text.hpp"

#include <charconv>
#include <utility>

namespace jvs::k573 {
namespace {

namespace command = calendar_code;

using SubBlock = std::array<std::uint8_t, command::sub_block_size>;
using calendar_code::sub_block_label;

SubBlock sub_block(std::uint32_t sub) {
    SubBlock block{};
    Writer out(block);
    out.put(text::as_bytes(sub_block_label));
    out.u32(sub);
    out.u32(~sub);
    return block;
}

/// The part of a block at `base` that a request names; empty unless all of it lies within.
std::span<std::uint8_t> window(std::span<std::uint8_t> block, std::size_t base, std::size_t address,
                               std::size_t count) {
    if (address < base || address - base + count > block.size())
        return {};
    return block.subspan(address - base, count);
}

/// A record is '@', two hex digits, and that many characters. The one known sample has two more after
/// those, perhaps a checksum, so they are kept if they come.
constexpr std::size_t trailer_size = 2;

bool is_whole(std::string_view record) {
    if (record.size() < 3 || record.front() != '@')
        return false;
    std::size_t length = 0;
    const char* body = record.data() + 3;
    return std::from_chars(record.data() + 1, body, length, 16).ptr == body && record.size() == 3 + length;
}

} // namespace

MasterCalendar::MasterCalendar(const CalendarSettings& settings, CalendarServices& services)
    : Device({std::string(calendar_ident_prefix) + "Ver1.0;", 0x11, 0x20, 0x10}), settings_(settings),
      services_(&services) {}

CommandTable MasterCalendar::vendor_commands() const noexcept {
    return command::table;
}

std::optional<Report> MasterCalendar::execute(const Call& call, Writer& data) {
    if (std::ranges::find(command::table, call.command->code, &Command::code) == command::table.end())
        return std::nullopt;
    if (current_.over)
        begin_conversation();
    Reader arguments(call.arguments());
    switch (call.command->code) {
    case command::clock: return read_clock(data);
    case command::read_rom: return read_rom(arguments, data);
    case command::read_id: return read_id(arguments, data);
    case command::write_id: return write_id(arguments);
    default: return take_character(static_cast<char>(arguments.u8()));
    }
}

void MasterCalendar::reset() {
    end_conversation();
    if (settings_.once && provisioned_)
        leave();
}

Report MasterCalendar::read_clock(Writer& data) {
    using namespace std::chrono;
    local_seconds time = services_->now();
    // Games wait for the seconds to change.
    if (last_time_ && (time - *last_time_) % minutes(1) == seconds(0))
        time += seconds(1);
    last_time_ = time;

    const local_days day = floor<days>(time);
    const year_month_day date(day);
    const hh_mm_ss clock(time - day);
    data.u8(static_cast<int>(date.year()) % 100);
    data.u8(static_cast<unsigned>(date.month()));
    data.u8(static_cast<unsigned>(date.day()));
    data.u8(weekday(day).c_encoding());
    data.u8(static_cast<unsigned>(clock.hours().count()));
    data.u8(static_cast<unsigned>(clock.minutes().count()));
    data.u8(static_cast<unsigned>(clock.seconds().count()));
    return Report::normal;
}

Report MasterCalendar::read_rom(Reader arguments, Writer& data) {
    // Only the area switch is known. The rest is a per-game ROM that nobody has dumped.
    for (std::size_t address = arguments.u16(), end = address + arguments.u8(); address < end; ++address) {
        if (address == command::area_address && !current_.sub)
            current_.area = settings_.area;
        data.u8(address == command::area_address ? settings_.area : 0);
    }
    return Report::normal;
}

Report MasterCalendar::read_id(Reader arguments, Writer& data) {
    const std::size_t address = arguments.u16();
    const std::size_t count = arguments.u8();

    std::array<std::uint8_t, 4> main{};
    Writer(main).u32(settings_.main);
    if (const Bytes part = window(main, command::main_address, address, count); !part.empty()) {
        data.put(part);
        return Report::normal;
    }
    SubBlock block = sub_block(settings_.next_sub);
    const Bytes part = window(block, command::sub_block_address, address, count);
    if (part.empty())
        return Report::bad_parameter;
    // The game that took the last serial may still read back what it stored.
    if (settings_.next_sub > max_sub_id && !current_.sub) {
        if (!std::exchange(current_.out_of_serials, true))
            services_->on_progress(current_);
        return Report::bad_parameter;
    }
    data.put(part);
    return Report::normal;
}

Report MasterCalendar::write_id(Reader arguments) {
    const std::size_t address = arguments.u16();
    const std::size_t count = arguments.u8();
    SubBlock block = sub_block(settings_.next_sub);
    const auto part = window(block, command::sub_block_address, address, count);
    if (part.empty())
        return Report::bad_data;
    std::ranges::copy(arguments.take(count), part.begin());

    const std::uint32_t issued = settings_.next_sub;
    const std::uint32_t next = Reader(Bytes(block).subspan(sub_block_label.size())).u32();
    // Going back would give a second cartridge the same serial.
    if (block != sub_block(next) || next < issued || next > max_sub_id + 1)
        return Report::bad_data;
    if (next == issued) // a repeated request
        return Report::normal;
    if (!services_->may_issue(issued))
        return Report::busy;

    if (current_.sub)
        begin_conversation();
    settings_.next_sub = next;
    current_.sub = issued;
    provisioned_ = true;
    services_->on_progress(current_);
    return Report::normal;
}

Report MasterCalendar::take_character(char character) {
    if (character == '@' && current_.record_size != 0)
        begin_conversation();
    const auto has_trailer = [&] {
        return current_.finished &&
               is_whole(current_.record().substr(0, current_.record_size - trailer_size));
    };
    if (has_trailer() || current_.record_size == current_.record_text.size())
        return Report::normal;
    current_.record_text[current_.record_size++] = character;
    if (is_whole(current_.record()) || has_trailer()) {
        current_.finished = provisioned_ = true;
        services_->on_progress(current_);
    }
    return Report::normal;
}

void MasterCalendar::begin_conversation() {
    end_conversation();
    current_ = {.number = current_.number + 1, .area = settings_.area, .main = settings_.main};
    services_->on_progress(current_);
}

void MasterCalendar::end_conversation() {
    if (!std::exchange(current_.over, true))
        services_->on_progress(current_);
}

} // namespace jvs::k573
