#include <jvs/protocol/identity.hpp>

#include <jvs/protocol/cursor.hpp>

namespace jvs {
namespace {

enum Function : std::uint8_t {
    end = 0x00,
    switch_input = 0x01,
    coin_input = 0x02,
    analog_input = 0x03,
    rotary_input = 0x04,
    keycode_input = 0x05,
    screen_input = 0x06,
    misc_input = 0x07,
    card_system = 0x10,
    medal_hopper = 0x11,
    general_output = 0x12,
    analog_output = 0x13,
    character_output = 0x14,
    backup_data = 0x15,
};

} // namespace

std::vector<std::uint8_t> encode_features(const Features& f) {
    std::vector<std::uint8_t> list;
    const auto add = [&](bool declared, Function function, unsigned a = 0, unsigned b = 0, unsigned c = 0) {
        if (declared)
            for (const unsigned byte : {unsigned{function}, a, b, c})
                list.push_back(static_cast<std::uint8_t>(byte));
    };
    add(f.players != 0, switch_input, f.players, f.switches);
    add(f.coin_slots != 0, coin_input, f.coin_slots);
    add(f.analog_inputs != 0, analog_input, f.analog_inputs, f.analog_bits);
    add(f.rotary_inputs != 0, rotary_input, f.rotary_inputs);
    add(f.keycode, keycode_input);
    add(f.screen_positions != 0, screen_input, f.screen_x_bits, f.screen_y_bits, f.screen_positions);
    add(f.misc_switches != 0, misc_input, f.misc_switches >> 8U, f.misc_switches);
    add(f.card_slots != 0, card_system, f.card_slots);
    add(f.hoppers != 0, medal_hopper, f.hoppers);
    add(f.outputs != 0, general_output, f.outputs);
    add(f.analog_outputs != 0, analog_output, f.analog_outputs);
    add(f.display_columns != 0, character_output, f.display_columns, f.display_rows,
        static_cast<unsigned>(f.display_charset));
    add(f.backup, backup_data);
    list.push_back(end);
    return list;
}

Features decode_features(Bytes list) noexcept {
    Features f;
    Reader entries(list);
    for (std::uint8_t function = entries.u8(); function != end; function = entries.u8()) {
        Reader in(entries.take(3));
        switch (function) {
        case switch_input:
            f.players = in.u8();
            f.switches = in.u8();
            break;
        case coin_input: f.coin_slots = in.u8(); break;
        case analog_input:
            f.analog_inputs = in.u8();
            f.analog_bits = in.u8();
            break;
        case rotary_input: f.rotary_inputs = in.u8(); break;
        case keycode_input: f.keycode = true; break;
        case screen_input:
            f.screen_x_bits = in.u8();
            f.screen_y_bits = in.u8();
            f.screen_positions = in.u8();
            break;
        case misc_input: f.misc_switches = in.u16(); break;
        case card_system: f.card_slots = in.u8(); break;
        case medal_hopper: f.hoppers = in.u8(); break;
        case general_output: f.outputs = in.u8(); break;
        case analog_output: f.analog_outputs = in.u8(); break;
        case character_output:
            f.display_columns = in.u8();
            f.display_rows = in.u8();
            f.display_charset = static_cast<Charset>(in.u8());
            break;
        case backup_data: f.backup = true; break;
        default: break;
        }
    }
    return f;
}

} // namespace jvs
