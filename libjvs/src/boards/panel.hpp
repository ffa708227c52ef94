#pragma once

#include "boards/switch_bank.hpp"

#include <jvs/boards/io_board.hpp>

namespace jvs {

/// The controls of an I/O board, and the commands that read them.
class Panel {
public:
    Panel(const BoardSpec& spec, const Features& features);

    void list(std::vector<Input>& inputs) const;
    [[nodiscard]] std::optional<std::uint32_t> get(Input input) const noexcept;
    /// The input must be one that get() knows.
    void set(Input input, std::uint32_t value) noexcept;
    void forget_taps() noexcept;
    [[nodiscard]] SwitchBank& player(std::size_t index) noexcept { return players_[index]; }

    Report read_switches(Reader arguments, Writer& data) noexcept;
    Report read_misc_switches(Reader arguments, Writer& data) noexcept;
    Report read_analog(Reader arguments, Writer& data) const noexcept;
    Report read_rotary(Reader arguments, Writer& data) const noexcept;
    Report read_key(Writer& data) noexcept;
    Report read_gun(Reader arguments, Writer& data) const noexcept;

private:
    /// How a value of 0 to 0xFFFF is put on the wire.
    struct Scale {
        Scale(unsigned bits, Alignment alignment, std::optional<AxisRange> counts = {}) noexcept;
        [[nodiscard]] std::uint16_t operator()(std::uint16_t value) const noexcept;

        AxisRange range;
        unsigned shift;
    };

    static constexpr std::uint16_t centre = 0x8000;

    struct Gun {
        std::uint16_t x = centre;
        std::uint16_t y = centre;
        bool offscreen = false;
    };

    SwitchBank system_;
    std::vector<SwitchBank> players_;
    SwitchBank misc_;
    std::vector<std::uint16_t> analog_;
    std::vector<std::uint16_t> rotary_;
    std::vector<Gun> guns_;
    bool has_keys_;
    std::uint8_t key_ = 0;
    std::uint8_t unsent_key_ = 0;
    Scale analog_scale_;
    Scale gun_x_scale_;
    Scale gun_y_scale_;
    std::uint16_t gun_offscreen_;
};

} // namespace jvs
