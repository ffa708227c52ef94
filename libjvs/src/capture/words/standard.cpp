// The standard's commands in words.
#include "capture/words/phrase.hpp"

#include "protocol/words.hpp"
#include "text/text.hpp"

#include <jvs/protocol/input.hpp>

namespace jvs::capture {
namespace {

using text::plural;

Bytes without_nul(Reader text) {
    return text.take(text.rest().size() - 1);
}

std::string numbers_of(Bytes bits, unsigned first = 1) {
    std::vector<std::string> numbers;
    for (const unsigned bit : set_bits(bits))
        numbers.push_back(std::to_string(first + bit));
    return list_or(numbers, "none");
}

std::string player_switch(unsigned bit) {
    constexpr unsigned first_button = 6;
    if (bit >= first_button)
        return say("button {0}", {bit - first_button + 1});
    const std::string name = input_name({Input::Kind::player_switch, 0, static_cast<std::uint8_t>(bit)});
    return name.substr(name.find('.') + 1);
}

std::string switches(Fields in) {
    const unsigned players = in.arguments.u8();
    const std::size_t size = in.arguments.u8();
    std::vector<std::string> pressed;
    for (const unsigned bit : set_bits(in.data.take(1)))
        pressed.push_back(input_name({Input::Kind::system_switch, 0, static_cast<std::uint8_t>(bit)}));
    for (unsigned player = 1; player <= players; ++player) {
        std::vector<std::string> names;
        for (const unsigned bit : set_bits(in.data.take(size)))
            names.push_back(player_switch(bit));
        if (!names.empty())
            pressed.push_back(say("P{0} {1}", {player, text::join(names)}));
    }
    return list_or(pressed, "nothing pressed");
}

std::string coins(Fields in) {
    constexpr std::array conditions{"", " (jammed)", " (counter disconnected)", " (busy)"};
    std::vector<std::string> slots;
    while (!in.data.rest().empty()) {
        const unsigned word = in.data.u16();
        slots.push_back(say("coin {0} = {1}", {slots.size() + 1, word & 0x3FFFU}) + conditions[word >> 14U]);
    }
    return list_or(slots, "no coin slots");
}

/// "analog 8000 FFC0", for 16-bit channels.
std::string channels(std::string name, Reader words) {
    while (!words.rest().empty())
        name += " " + text::hex(words.u16(), 4);
    return name;
}

std::string key(Fields in) {
    const unsigned code = in.data.u8();
    return ((code & 0x7FU) == 0 ? "no key" : "key " + text::hex(code & 0x7FU)) +
           (code >= 0x80 ? ", shifted" : "");
}

std::string hopper(Fields in) {
    constexpr auto flags =
        std::to_array<Flag>({{0x80, "busy"}, {0x40, "jammed"}, {0x20, "low"}, {0x10, "empty"}});
    const auto conditions = flag_names(in.data.u8(), flags);
    const std::string count = say("hopper {0} has {1} to pay", {in.arguments.u8(), in.data.u24()});
    return conditions.empty() ? count : count + " (" + text::join(conditions) + ")";
}

std::string output_byte(Fields in) {
    const unsigned index = in.arguments.u8();
    if (index == 0)
        return "set output byte 0 to " + text::hex(in.arguments.u8());
    const unsigned first = 8 * index - 7;
    return say("of outputs {0}-{1}, on: {2}", {first, first + 7, numbers_of(in.arguments.rest(), first)});
}

std::string output_bit(Fields in) {
    constexpr std::array actions{"turn output {0} off", "turn output {0} on", "toggle output {0}",
                                 "set output {0} to the undefined value {1}"};
    const unsigned output = in.arguments.u8();
    const unsigned value = in.arguments.u8();
    return say(actions[std::min(value, 3U)], {output, text::hex(value)});
}

std::string speed(unsigned method) {
    return method < dash_bauds.size() ? say("{0} baud", {dash_bauds[method]}) : say("method {0}", {method});
}

std::string speeds(Fields in) {
    const unsigned mask = in.data.u8();
    std::vector<std::string> names;
    for (unsigned method = 0; method < 8; ++method)
        if ((mask >> method & 1U) != 0)
            names.push_back(speed(method));
    return "speeds: " + list_or(names, "none");
}

// clang-format off
constexpr auto standard_table = std::to_array<Phrase>({
    {"RESET", [](Fields in) -> std::string {
        const unsigned argument = in.arguments.u8();
        return argument == reset_argument ? "reset the bus" : text::hex(argument) + " in place of D9";
    }},
    {"SETADDR", [](Fields in) { return say("offer address {0}", {in.arguments.u8()}); },
                [](Fields in) { return say("took address {0}", {in.arguments.u8()}); }},
    {"COMMCHG", [](Fields in) { return "change to " + speed(in.arguments.u8()); }},
    {"COMMSUP", "which speeds?", speeds},

    {"IOIDENT", "who are you?", [](Fields in) { return quoted(without_nul(in.data)); }},
    {"CMDREV", "command revision?", [](Fields in) { return "commands " + revision_text(in.data.u8()); }},
    {"JVSREV", "JVS revision?", [](Fields in) { return "JVS " + revision_text(in.data.u8()); }},
    {"COMMVER", "communication version?",
        [](Fields in) { return "communication " + revision_text(in.data.u8()); }},
    {"FEATCHK", "which features?", [](Fields in) {
        const Features features = decode_features(in.data.rest());
        const bool all_named = encode_features(features).size() == in.data.rest().size();
        return list_or(to_words(features), "no features") +
               (all_named ? "" : " (in full: " + text::hex(in.data.rest()) + ")");
    }},
    {"MAINID", [](Fields in) { return "the host is " + quoted(without_nul(in.arguments)); }},

    {"SWINP", [](Fields in) {
        return say("read {0} of {1}", {plural(in.arguments.u8(), "player"), plural(in.arguments.u8(), "byte")});
    }, switches},
    {"COININP", [](Fields in) { return "read " + plural(in.arguments.u8(), "coin slot"); }, coins},
    {"ANLINP", [](Fields in) { return "read " + plural(in.arguments.u8(), "analog input"); },
               [](Fields in) { return channels("analog", in.data); }},
    {"ROTINP", [](Fields in) { return "read " + plural(in.arguments.u8(), "rotary input"); },
               [](Fields in) { return channels("rotary", in.data); }},
    {"KEYINP", "read the key", key},
    {"SCRPOSINP", [](Fields in) { return say("read gun {0}", {in.arguments.u8()}); },
                  [](Fields in) {
        return say("gun {0} at {1}, {2}", {in.arguments.u8(), in.data.u16(), in.data.u16()});
    }},
    {"MISCSWINP", [](Fields in) { return "read " + plural(in.arguments.u8(), "byte") + " of misc. switches"; },
                  [](Fields in) { return "misc. switches on: " + numbers_of(in.data.rest()); }},
    {"PAYCNT", [](Fields in) { return say("read hopper {0}", {in.arguments.u8()}); }, hopper},
    {"RETRANSMIT", "send the last reply again"},

    {"COINDEC", [](Fields in) { return say("take {1} from coin {0}", {in.arguments.u8(), in.arguments.u16()}); }},
    {"COININC", [](Fields in) { return say("add {1} to coin {0}", {in.arguments.u8(), in.arguments.u16()}); }},
    {"PAYINC", [](Fields in) { return say("pay {1} more from hopper {0}", {in.arguments.u8(), in.arguments.u16()}); }},
    {"PAYDEC", [](Fields in) { return say("pay {1} fewer from hopper {0}", {in.arguments.u8(), in.arguments.u16()}); }},
    {"OUTPUT1", [](Fields in) { return "outputs on: " + numbers_of(in.arguments.take(in.arguments.u8())); },
                [](Fields in) { // only Taito's NESiCA reader answers with data
        return in.data.rest().empty() ? "" : "card " + text::hex(in.data.rest());
    }},
    {"OUTPUT2", output_byte},
    {"OUTPUT3", output_bit},
    {"ANLOUT", [](Fields in) { return channels("analog outputs", Reader(in.arguments.rest().subspan(1))); }},
    {"CHAROUT", [](Fields in) { return "display " + quoted(in.arguments.take(in.arguments.u8())); }},
});
// clang-format on

} // namespace

std::span<const Phrase> standard_phrases() noexcept {
    return standard_table;
}

} // namespace jvs::capture
