#include "profile/board.hpp"

#include "profile/shipped.hpp"
#include "text/text.hpp"

#include <algorithm>
#include <cmath>

namespace jvs::profile {
namespace {

struct Count {
    std::string_view key;
    std::uint8_t Features::*field;
    int most;
};

// The limits are what one reply can carry, or what a command can address.
constexpr auto counts = std::to_array<Count>({
    {"players", &Features::players, 251},
    {"switches", &Features::switches, 255},
    {"coin-slots", &Features::coin_slots, 126},
    {"analog-inputs", &Features::analog_inputs, 126},
    {"analog-bits", &Features::analog_bits, 16},
    {"rotary-inputs", &Features::rotary_inputs, 126},
    {"screen-positions", &Features::screen_positions, 255},
    {"screen-x-bits", &Features::screen_x_bits, 16},
    {"screen-y-bits", &Features::screen_y_bits, 16},
    {"card-slots", &Features::card_slots, 126},
    {"hoppers", &Features::hoppers, 255},
    {"outputs", &Features::outputs, 255},
    {"analog-outputs", &Features::analog_outputs, 126},
    {"display-columns", &Features::display_columns, 255},
    {"display-rows", &Features::display_rows, 255},
});

std::vector<std::string> board_keys() {
    std::vector<std::string> keys{"description",      "evidence",          "ident",
                                  "command-revision", "jvs-revision",      "comm-version",
                                  "keycode",          "misc-switches",     "display-charset",
                                  "backup",           "analog-resolution", "analog-alignment"};
    for (const Count& count : counts)
        keys.emplace_back(count.key);
    return keys;
}

/// "1.3" is sent as the BCD byte 13.
std::uint8_t read_revision(const Value& value) {
    const long tenths = std::lround(value.number(0, 9.9) * 10);
    return static_cast<std::uint8_t>(tenths / 10 * 16 + tenths % 10);
}

std::string read_ident(const Value& value) {
    const std::string& ident = value.text();
    if (ident.size() > max_ident_size)
        value.fail("it has " + std::to_string(ident.size()) + " characters, and an ident has at most 100");
    if (!std::ranges::all_of(ident, [](char letter) { return letter >= ' ' && letter <= '~'; }))
        value.fail("an ident holds printable ASCII only");
    return ident;
}

Features read_features(const Value& table) {
    Features features;
    for (const Count& count : counts)
        if (const Value* value = table.find(count.key))
            features.*count.field = static_cast<std::uint8_t>(value->integer(0, count.most));
    if (const Value* value = table.find("misc-switches"))
        features.misc_switches = static_cast<std::uint16_t>(value->integer(0, 2016));
    if (const Value* value = table.find("keycode"))
        features.keycode = value->boolean();
    if (const Value* value = table.find("backup"))
        features.backup = value->boolean();
    if (const Value* value = table.find("display-charset"))
        features.display_charset = static_cast<Charset>(
            value->choice({"unknown", "numeric", "alphanumeric", "katakana", "shift-jis"}));
    return features;
}

BoardSpec read_spec(const Value& table) {
    BoardSpec spec{{read_ident(table.require("ident"))}};
    if (const Value* value = table.find("command-revision"))
        spec.identity.command_revision = read_revision(*value);
    if (const Value* value = table.find("jvs-revision"))
        spec.identity.jvs_revision = read_revision(*value);
    if (const Value* value = table.find("comm-version"))
        spec.identity.comm_version = read_revision(*value);
    spec.identity.feature_list = encode_features(read_features(table));
    if (const Value* value = table.find("analog-resolution"))
        spec.analog_resolution = static_cast<std::uint8_t>(value->integer(0, 16));
    if (const Value* value = table.find("analog-alignment"))
        spec.analog_alignment = static_cast<Alignment>(value->choice({"left", "right"}));
    return spec;
}

} // namespace

BoardProfile load_board(const Value& name, const Value& overrides) {
    const std::filesystem::path file = find_profile("boards", name, {"white-io", "master-calendar"});
    Value table = load_toml(file);
    for (const Value& entry : overrides.entries())
        table.put(entry);
    table.allow_only(board_keys());

    const auto text_of = [&](std::string_view key) { return table.find(key) ? table.find(key)->text() : ""; };
    return {file.stem(), text_of("description"), text_of("evidence"), read_spec(table)};
}

} // namespace jvs::profile
