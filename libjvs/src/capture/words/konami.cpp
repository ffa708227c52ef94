// The White I/O's and the Master Calendar's commands in words.
#include "capture/words/phrase.hpp"

#include "protocol/konami_commands.hpp"
#include "protocol/white_io_status.hpp"
#include "text/text.hpp"

#include <jvs/k573/master_calendar.hpp>
#include <jvs/protocol/input.hpp>

namespace jvs::capture {
namespace {

using text::plural;

std::string ram(Reader& arguments) {
    return "RAM " + text::hex(arguments.u24(), 6);
}

std::string plate(const Fields& in) {
    return say("plate {0}", {(in.sub_code & ~unsigned{white_io_code::plate_mask}) + 1});
}

std::string read_card(Fields in) {
    const unsigned place = in.arguments.u16();
    return say("read {1} into {0}", {ram(in.arguments), card_frames(place, in.arguments.u16())});
}

std::string write_card(Fields in) {
    const std::string source = ram(in.arguments);
    const unsigned place = in.arguments.u16();
    return say("write {1} from {0}", {source, card_frames(place, in.arguments.u16())});
}

std::string status(Fields in) {
    namespace bit = white_io_status;
    constexpr auto flags = std::to_array<Flag>({
        {bit::reading, "reading"},
        {bit::writing, "writing"},
        {bit::configuring, "configuring"},
        {bit::unconfigured, "not configured"},
        {bit::read_failed, "read failed"},
        {bit::write_failed, "write failed"},
        {bit::no_card, "no card"},
        {bit::card_error, "the card flagged an error"},
        {bit::no_plate, "no plate"},
        {bit::password_refused, "plate password refused"},
        {bit::plate_busy, "plate busy"},
    });
    const std::uint16_t word = in.data.u16();
    return list_or(flag_names(static_cast<std::uint16_t>(word & ~bit::written_before), flags), "ready") +
           ((word & bit::written_before) != 0 ? ", card written since insertion" : "");
}

std::string pads(Fields in) {
    std::vector<std::string> words;
    for (unsigned pad = 1; pad <= 2; ++pad) {
        const std::array held{static_cast<std::uint8_t>(~in.data.u8()),
                              static_cast<std::uint8_t>(~in.data.u8())};
        std::vector<std::string> names;
        for (const unsigned bit : set_bits(held)) {
            const std::string name = input_name({Input::Kind::pad_button, 0, static_cast<std::uint8_t>(bit)});
            names.push_back(name.substr(name.find('.') + 1));
        }
        words.push_back(say("pad {0} {1}", {pad, names.size() == 16 ? "absent" : list_or(names, "idle")}));
    }
    return text::join(words);
}

std::string clock(Fields in) {
    const unsigned year = in.data.u8();
    const unsigned month = in.data.u8();
    const unsigned day = in.data.u8();
    in.data.take(1); // the weekday
    return date_and_time(
        {year + (year < 70 ? 2000 : 1900), month, day, in.data.u8(), in.data.u8(), in.data.u8()});
}

/// The parts of the calendar's memory that games use.
enum class Place : std::uint8_t { area, main_id, sub_block, sub_id, other };

Place place_of(Reader arguments) {
    const unsigned address = arguments.u16();
    const unsigned size = arguments.u8();
    if (address == calendar_code::area_address && size == 1)
        return Place::area;
    if (address == calendar_code::main_address && size == 4)
        return Place::main_id;
    if (address == calendar_code::sub_block_address && size == calendar_code::sub_block_size)
        return Place::sub_block;
    return address == calendar_code::sub_address && size == 8 ? Place::sub_id : Place::other;
}

std::string memory(Reader& arguments) {
    return say("{1} at {0}", {text::hex(arguments.u16(), 4), plural(arguments.u8(), "byte")});
}

/// A sub ID is stored with its complement.
std::string sub_id(Reader stored) {
    const std::uint32_t sub = stored.u32();
    const std::uint32_t check = stored.u32();
    return say("sub ID {0}", {sub}) +
           (check == ~sub ? "" : " with the wrong complement " + text::hex(check, 8));
}

std::string ask_id(Fields in) {
    switch (place_of(in.arguments)) {
    case Place::main_id: return "read the main ID";
    case Place::sub_block:
    case Place::sub_id: return "read the sub ID";
    default: return "read " + memory(in.arguments);
    }
}

std::string tell_id(Fields in) {
    switch (place_of(in.arguments)) {
    case Place::main_id: return say("main ID {0}", {in.data.u32()});
    case Place::sub_block:
        return say("{1}, {0}",
                   {quoted(in.data.take(calendar_code::sub_address - calendar_code::sub_block_address)),
                    sub_id(in.data)});
    case Place::sub_id: return sub_id(in.data);
    default: return text::hex(in.data.rest());
    }
}

std::string write_id(Fields in) {
    const Place place = place_of(in.arguments);
    const std::string where = memory(in.arguments);
    return place == Place::sub_id ? "store the next " + sub_id(in.arguments)
                                  : "write " + where + ": " + text::hex(in.arguments.rest());
}

// clang-format off
constexpr auto konami_table = std::to_array<Phrase>({
    {"RAMREAD", [](Fields in) {
        return say("read {1} from {0}", {ram(in.arguments), plural(in.arguments.u8(), "byte")});
    }, [](Fields in) { return glimpse(in.data.rest()); }},
    {"RAMWRITE", [](Fields in) {
        return say("write {1} to {0}: {2}",
                   {ram(in.arguments), plural(in.arguments.u8(), "byte"), glimpse(in.arguments.rest())});
    }},
    {"RUN", [](Fields in) { return "run the firmware at " + ram(in.arguments); }},
    {"CONFIGURE", "configure the FPGA"},
    {"STATUS", "status?", status},
    {"CLEAR", "clear errors"},
    {"CARDREAD", read_card},
    {"CARDWRITE", write_card},
    {"PADS", "read the pads", pads},

    {"PLATEPROBE", [](Fields in) { return "probe " + plate(in); }},
    {"PLATEPASS", [](Fields in) {
        return say("use password {0} for {1}", {text::hex(in.arguments.rest()), plate(in)});
    }},
    {"PLATENEWPASS", [](Fields in) {
        return say("change the password of {1} to {0}", {text::hex(in.arguments.rest()), plate(in)});
    }},
    {"PLATEREAD", [](Fields in) {
        return say("read {3} at {1} of {0} into {2}",
                   {plate(in), in.arguments.u16(), ram(in.arguments), plural(in.arguments.u16(), "byte")});
    }},
    {"PLATEWRITE", [](Fields in) {
        return say("write {3} at {2} of {0} from {1}",
                   {plate(in), ram(in.arguments), in.arguments.u16(), plural(in.arguments.u16(), "byte")});
    }},
    {"PLATECFGREAD", [](Fields in) {
        return say("read the configuration of {0} into {1}", {plate(in), ram(in.arguments)});
    }},
    {"PLATECFGWRITE", [](Fields in) {
        return say("write the configuration of {0} from {1}", {plate(in), ram(in.arguments)});
    }},
    {"PLATEMASS", [](Fields in) { return "mass operation on " + plate(in); }},

    {"CLOCK", "read the clock", clock},
    {"ROMREAD", [](Fields in) {
        return place_of(in.arguments) == Place::area ? "read the area" : "read " + memory(in.arguments);
    }, [](Fields in) {
        return place_of(in.arguments) == Place::area ? "area " + k573::area_name(in.data.u8())
                                                     : text::hex(in.data.rest());
    }},
    {"IDREAD", ask_id, tell_id},
    {"IDWRITE", write_id},
    {"RECORD", [](Fields in) { return "record " + quoted(in.arguments.rest()); }},
});
// clang-format on

} // namespace

std::string card_frames(unsigned place, unsigned count) {
    const unsigned first = place & 0x7FFFU;
    const char* pattern = count == 0   ? "card {0} from frame {1}, no frames"
                          : count == 1 ? "card {0} frame {1}"
                                       : "card {0} frames {1}-{2}";
    return say(pattern, {(place >> 15U) + 1, first, first + count - 1});
}

std::span<const Phrase> konami_phrases() noexcept {
    return konami_table;
}

} // namespace jvs::capture
