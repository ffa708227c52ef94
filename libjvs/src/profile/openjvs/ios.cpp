// ios/ to board profiles.
#include "profile/openjvs/parts.hpp"

#include "profile/board.hpp"
#include "protocol/dialect.hpp"

#include <fmt/core.h>

namespace jvs::profile::openjvs {
namespace {

/// The numbers of a file, by keyword. Those that are missing are 0.
using Numbers = std::map<std::string, std::uint8_t>;

const std::vector<std::string>& keywords() {
    static const std::vector<std::string> all{"NAME",
                                              "DISPLAY_NAME",
                                              "COMMAND_VERSION",
                                              "JVS_VERSION",
                                              "COMMS_VERSION",
                                              "PLAYERS",
                                              "SWITCHES",
                                              "COINS",
                                              "ANALOGUE_IN_CHANNELS",
                                              "ANALOGUE_IN_BITS",
                                              "ROTARY_CHANNELS",
                                              "KEYPAD",
                                              "GUN_X_BITS",
                                              "GUN_Y_BITS",
                                              "GUN_CHANNELS",
                                              "GENERAL_PURPOSE_INPUTS",
                                              "CARD",
                                              "HOPPER",
                                              "GENERAL_PURPOSE_OUTPUTS",
                                              "ANALOGUE_OUT_CHANNELS",
                                              "DISPLAY_OUT_COLUMNS",
                                              "DISPLAY_OUT_ROWS",
                                              "DISPLAY_OUT_ENCODINGS",
                                              "BACKUP",
                                              "RIGHT_ALIGN_BITS"};
    return all;
}

Features features_of(Numbers& numbers) {
    return {.players = numbers["PLAYERS"],
            .switches = numbers["SWITCHES"],
            .coin_slots = numbers["COINS"],
            .analog_inputs = numbers["ANALOGUE_IN_CHANNELS"],
            .analog_bits = numbers["ANALOGUE_IN_BITS"],
            .rotary_inputs = numbers["ROTARY_CHANNELS"],
            .keycode = numbers["KEYPAD"] != 0,
            .screen_positions = numbers["GUN_CHANNELS"],
            .screen_x_bits = numbers["GUN_X_BITS"],
            .screen_y_bits = numbers["GUN_Y_BITS"],
            .misc_switches = numbers["GENERAL_PURPOSE_INPUTS"],
            .card_slots = numbers["CARD"],
            .hoppers = numbers["HOPPER"],
            .outputs = numbers["GENERAL_PURPOSE_OUTPUTS"],
            .analog_outputs = numbers["ANALOGUE_OUT_CHANNELS"],
            .display_columns = numbers["DISPLAY_OUT_COLUMNS"],
            .display_rows = numbers["DISPLAY_OUT_ROWS"],
            .display_charset = static_cast<Charset>(numbers["DISPLAY_OUT_ENCODINGS"]),
            .backup = numbers["BACKUP"] != 0};
}

BoardSpec spec_of(const std::string& ident, Numbers& numbers) {
    BoardSpec spec{{ident, numbers["COMMAND_VERSION"], numbers["JVS_VERSION"], numbers["COMMS_VERSION"],
                    encode_features(features_of(numbers))}};
    if (numbers["RIGHT_ALIGN_BITS"] != 0)
        spec.analog_alignment = spec.gun_alignment = Alignment::right;
    // What OpenJVS answers to Namco's commands, and so what its users' games are known to take.
    if (const Dialect* dialect = dialect_of(ident); dialect && dialect->name.starts_with("namco")) {
        spec.firmware_date = {0x19, 0x98, 0x10, 0x26, 0x12};
        spec.dip_switches = 0xFF;
    }
    return spec;
}

std::optional<BoardProfile> read_board(const Source& source, const std::string& path) {
    BoardProfile profile{.evidence = "Imported from " + path + "."};
    std::optional<std::string> ident;
    bool refused = false;
    Numbers numbers;
    for (Statement& statement : source.statements(path)) {
        const auto index = statement.choice("a keyword of a board", keywords());
        if (!index)
            continue;
        const std::string& keyword = keywords()[*index];
        if (keyword == "DISPLAY_NAME") {
            profile.description = statement.rest_of_line().substr(0, max_ident_size);
        } else if (keyword == "NAME") {
            ident = statement.rest_of_line();
            refused = ident->size() > max_ident_size || ident->find('\0') != std::string::npos;
            if (refused)
                statement.warn(fmt::format("an ident has at most 100 characters, none of them NUL, and this "
                                           "has {}; the board is left out",
                                           ident->size()));
        } else if (const auto number = statement.integer(0, 255)) {
            numbers[keyword] = static_cast<std::uint8_t>(*number);
        }
    }
    if (!ident)
        source.warn(path, "it has no NAME; the board is left out");
    if (!ident || refused)
        return std::nullopt;
    profile.spec = spec_of(*ident, numbers);
    return profile;
}

} // namespace

bool Boards::read(Statement& statement, std::span<const std::string> usable) {
    const bool is_first = statement.accept("EMULATE");
    if (!is_first && !statement.accept("EMULATE_SECOND"))
        return false;
    if (const auto name = Source::take_name(statement, "ios", usable))
        (is_first ? first : second) = *name;
    return true;
}

Boards Boards::over(const Boards& others) const {
    return {first.empty() ? others.first : first, second.empty() ? others.second : second};
}

std::vector<std::string> convert_ios(const Source& source, Files& ours) {
    std::vector<std::string> usable;
    for (const std::string& name : source.names("ios")) {
        if (const auto profile = read_board(source, "ios/" + name)) {
            ours["boards/" + name + ".toml"] = board_toml(*profile);
            usable.push_back(name);
        }
    }
    return usable;
}

} // namespace jvs::profile::openjvs
