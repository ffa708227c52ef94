#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace jvs {

/// One input of a device. Both numbers count from 0; names count from 1.
struct Input {
    enum class Kind : std::uint8_t {
        system_switch,  ///< `test`, `tilt1`: 0 or 1, like every switch
        player_switch,  ///< `p1.start`, `.service`, `.up`, `.down`, `.left`, `.right`, `.button1`
        misc_switch,    ///< `misc1`
        analog,         ///< `analog1`: 0 to 0xFFFF, whatever the board's resolution
        rotary,         ///< `rotary1`: the encoder's count, which wraps
        gun_x,          ///< `gun1.x`: 0 at the left to 0xFFFF
        gun_y,          ///< `gun1.y`: 0 at the bottom to 0xFFFF
        gun_offscreen,  ///< `gun1.offscreen`: a switch
        key,            ///< `key`: the key code, 0 for none
        coins,          ///< `coin1`: the count
        coin_condition, ///< `coin1.condition`: 0 normal, 1 jammed, 2 counter disconnected, 3 busy
        payout,         ///< `hopper1`: medals still to pay
        hopper_status,  ///< `hopper1.status`: PAYCNT's status byte
        pad_button,     ///< `pad1.cross`: a PlayStation pad on the White I/O
        pad_connected,  ///< `pad1.connected`: a switch
    };

    Kind kind = Kind::system_switch;
    std::uint16_t unit = 0; ///< Which player, pad, channel, slot or misc. switch.
    std::uint8_t bit = 0;   ///< Which of a player's, a pad's or the system's switches, in wire order.

    bool operator==(const Input&) const = default;
};

/// Reads a name, in either letter case.
[[nodiscard]] std::optional<Input> parse_input(std::string_view name);
[[nodiscard]] std::string input_name(Input input);
/// The largest value that an input of this kind takes.
[[nodiscard]] std::uint32_t input_limit(Input::Kind kind) noexcept;

} // namespace jvs
