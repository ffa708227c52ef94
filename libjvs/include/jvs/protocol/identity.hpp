// What a board says about itself.
#pragma once

#include <jvs/link/frame.hpp>

#include <string>
#include <vector>

namespace jvs {

inline constexpr std::size_t max_ident_size = 100;

enum class Charset : std::uint8_t { unknown, numeric, alphanumeric, katakana, shift_jis };

/// A feature list, by field. A feature whose count is 0 is not declared.
struct Features {
    std::uint8_t players = 0;
    std::uint8_t switches = 0; ///< For each player, start and service included.
    std::uint8_t coin_slots = 0;
    std::uint8_t analog_inputs = 0;
    std::uint8_t analog_bits = 0; ///< 0 is "unknown".
    std::uint8_t rotary_inputs = 0;
    bool keycode = false;
    std::uint8_t screen_positions = 0;
    std::uint8_t screen_x_bits = 0;
    std::uint8_t screen_y_bits = 0;
    std::uint16_t misc_switches = 0;
    std::uint8_t card_slots = 0;
    std::uint8_t hoppers = 0;
    std::uint8_t outputs = 0;
    std::uint8_t analog_outputs = 0;
    std::uint8_t display_columns = 0;
    std::uint8_t display_rows = 0;
    Charset display_charset = Charset::unknown;
    bool backup = false;

    bool operator==(const Features&) const = default;
};

/// FEATCHK's data, end code included, with the entries in the order of their codes.
[[nodiscard]] std::vector<std::uint8_t> encode_features(const Features& features);
/// Reads FEATCHK's data, passing over entries that the standard does not define.
[[nodiscard]] Features decode_features(Bytes list) noexcept;

/// The speeds of JVS Dash, indexed by COMMCHG's method code and by COMMSUP's bit number.
inline constexpr std::array<std::uint32_t, 3> dash_bauds{115200, 1'000'000, 3'000'000};

struct Identity {
    std::string ident;
    std::uint8_t command_revision = 0x13; ///< BCD, like the next two.
    std::uint8_t jvs_revision = 0x30;
    std::uint8_t comm_version = 0x10;
    /// FEATCHK's data as sent, so that a copy of a real board keeps its order and its oddities.
    std::vector<std::uint8_t> feature_list{0};
    /// COMMSUP's mask, or 0 for a board without JVS Dash.
    std::uint8_t speeds = 0;

    bool operator==(const Identity&) const = default;
};

} // namespace jvs
