#include "protocol/words.hpp"

#include "text/text.hpp"

namespace jvs {

std::string_view to_words(Status status) {
    switch (status) {
    case Status::normal: return "ok";
    case Status::unknown_command: return "unknown command";
    case Status::checksum_error: return "checksum error";
    case Status::overflow: return "reply too large";
    }
    return "undefined status";
}

std::string_view to_words(Report report) {
    switch (report) {
    case Report::normal: return "ok";
    case Report::bad_parameter: return "bad parameter";
    case Report::bad_data: return "bad data";
    case Report::busy: return "busy";
    }
    return "undefined report";
}

std::string_view to_words(Sense sense) {
    switch (sense) {
    case Sense::absent: break;
    case Sense::unaddressed: return "unaddressed";
    case Sense::addressed: return "addressed";
    }
    return "absent";
}

std::vector<std::string> to_words(const Features& features) {
    using std::to_string;
    std::vector<std::string> words;
    const auto add = [&](unsigned count, std::string_view noun, const std::string& detail = "") {
        if (count != 0)
            words.push_back(text::plural(count, noun) + detail);
    };
    add(features.players, "player", " of " + text::plural(features.switches, "switch"));
    add(features.coin_slots, "coin slot");
    add(features.analog_inputs, "analog input",
        features.analog_bits != 0 ? " of " + text::plural(features.analog_bits, "bit") : "");
    add(features.rotary_inputs, "rotary input");
    if (features.keycode)
        words.emplace_back("keycode input");
    add(features.screen_positions, "screen position",
        " of " + to_string(features.screen_x_bits) + "+" + to_string(features.screen_y_bits) + " bits");
    add(features.misc_switches, "misc. switch");
    add(features.card_slots, "card slot");
    add(features.hoppers, "hopper");
    add(features.outputs, "output");
    add(features.analog_outputs, "analog output");
    if (features.display_columns != 0)
        words.push_back(to_string(features.display_columns) + "x" + to_string(features.display_rows) +
                        " display");
    if (features.backup)
        words.emplace_back("backup");
    return words;
}

std::string revision_text(std::uint8_t revision) {
    return text::hex(revision).insert(1, ".");
}

} // namespace jvs
