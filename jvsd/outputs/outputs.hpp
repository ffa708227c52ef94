#pragma once

#include "jvsd/daemon.hpp"
#include "jvsd/outputs/wire.hpp"

#include <jvs/boards/io_board.hpp>

namespace jvsd {

[[nodiscard]] Setting output_setting();

/// Makes GPIO lines and rumble follow the boards' outputs.
class Outputs {
public:
    static constexpr std::size_t max_wires = 128;

    /// Takes a player, from 0, and a strength from 0 to 1.
    using Rumble = std::function<void(std::size_t player, double strength)>;

    /// Takes the lines, and leaves them off. Throws if a setting is wrong or a line cannot be had.
    Outputs(Daemon& daemon, Rumble rumble);
    Outputs(const Outputs&) = delete;
    Outputs& operator=(const Outputs&) = delete;
    /// A Raspberry Pi keeps driving a line that was let go, so this turns them off first.
    ~Outputs();

    /// An array, for `status`.
    [[nodiscard]] Json describe() const;

private:
    struct Source {
        std::size_t position;
        IoBoard* board;
        Event::Kind kind;
        std::uint16_t index;
    };

    struct Wire {
        WireSpec spec;
        std::optional<Source> source; ///< None while the rack has no such output.
        std::optional<os::GpioLine> line;
        double level = 0;
    };

    [[nodiscard]] Source find_source(const WireSpec& spec) const;
    void on_event(std::size_t position, const Event& event);
    void refresh();
    void drive(Wire& wire, std::uint32_t value);
    void watch_host();

    Daemon* daemon_;
    Rumble rumble_;
    std::vector<Wire> wires_;
    os::Timer hopper_guard_;
    Connection on_event_;
    Connection on_change_;
};

} // namespace jvsd
