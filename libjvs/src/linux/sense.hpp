// The sense line. A spec is `none`, `rts`, `dtr`, `cts`, `dsr`, `dcd` or `gpio:[CHIP:]LINE`, then any of
// `,open-drain`, `,transistor` and `,invert`.
#pragma once

#include "linux/gpio.hpp"
#include "linux/port.hpp"

namespace jvs::os {

struct SenseSpec {
    enum class Line : std::uint8_t { none, gpio, rts, dtr, cts, dsr, dcd };
    enum class Direction : bool { in, out };

    Line line = Line::none;
    GpioName gpio;
    bool transistor = false;
    bool invert = false;

    /// Throws UsageError, listing what is allowed.
    static SenseSpec parse(std::string_view text, Direction direction);
};

/// Tells the host whether we have an address. It starts and ends released.
class SenseOutput {
public:
    virtual ~SenseOutput() = default;
    /// Neither allocates nor throws.
    virtual void set(Sense sense) noexcept = 0;
};

class SenseInput {
public:
    virtual ~SenseInput() = default;
    /// Neither allocates nor throws. A digital line reads Sense::unaddressed with nothing plugged in.
    [[nodiscard]] virtual Sense get() const noexcept = 0;
};

/// Both return null for `none`, except on a virtual bus, which has a sense line of its own for the
/// host to read. The port must outlive the line.
[[nodiscard]] std::unique_ptr<SenseOutput> open_sense_output(const SenseSpec& spec, Port& port);
[[nodiscard]] std::unique_ptr<SenseInput> open_sense_input(const SenseSpec& spec, Port& port);

} // namespace jvs::os
