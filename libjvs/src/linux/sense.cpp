#include "linux/sense.hpp"

#include "linux/virtual_bus.hpp"
#include "text/text.hpp"

#include <algorithm>

#include <sys/ioctl.h>
#include <termios.h>

namespace jvs::os {
namespace {

using Line = SenseSpec::Line;
using Direction = SenseSpec::Direction;

struct ModemLine {
    std::string_view name;
    Line line;
    Direction direction;
    int bit;
};

constexpr auto modem_lines = std::to_array<ModemLine>({
    {"rts", Line::rts, Direction::out, TIOCM_RTS},
    {"dtr", Line::dtr, Direction::out, TIOCM_DTR},
    {"cts", Line::cts, Direction::in, TIOCM_CTS},
    {"dsr", Line::dsr, Direction::in, TIOCM_DSR},
    {"dcd", Line::dcd, Direction::in, TIOCM_CAR},
});

int modem_bit(Line line, const Port& port) {
    const ModemLine& found = *std::ranges::find(modem_lines, line, &ModemLine::line);
    int bits = 0;
    if (::ioctl(port.fd(), TIOCMGET, &bits) != 0)
        throw Error("port " + port.device().string() + " has no " + std::string(found.name) +
                    " line for sense; use a GPIO line, or none");
    return found.bit;
}

/// Asserted means addressed.
class ModemOutput final : public SenseOutput {
public:
    ModemOutput(const SenseSpec& spec, Port& port)
        : fd_(port.fd()), bit_(modem_bit(spec.line, port)), invert_(spec.invert) {
        set(Sense::unaddressed); // opening the port asserted it
        // Closing the port drops the line, which inverted would read as addressed.
        if (termios settings{}; invert_ && ::tcgetattr(fd_, &settings) == 0) {
            settings.c_cflag &= ~static_cast<tcflag_t>(HUPCL);
            ::tcsetattr(fd_, TCSANOW, &settings);
        }
    }
    ~ModemOutput() override { set(Sense::unaddressed); }

    void set(Sense sense) noexcept override {
        ::ioctl(fd_, (sense == Sense::addressed) != invert_ ? TIOCMBIS : TIOCMBIC, &bit_);
    }

private:
    int fd_;
    int bit_;
    bool invert_;
};

class GpioOutput final : public SenseOutput {
public:
    explicit GpioOutput(const SenseSpec& spec)
        : high_when_addressed_(spec.transistor != spec.invert),
          line_(spec.gpio, spec.transistor ? GpioLine::Mode::push_pull : GpioLine::Mode::open_drain,
                !high_when_addressed_) {}
    // A Raspberry Pi keeps driving a line after it is given back.
    ~GpioOutput() override { set(Sense::unaddressed); }

    void set(Sense sense) noexcept override {
        line_.set((sense == Sense::addressed) == high_when_addressed_);
    }

private:
    bool high_when_addressed_;
    GpioLine line_;
};

class ModemInput final : public SenseInput {
public:
    ModemInput(const SenseSpec& spec, Port& port)
        : fd_(port.fd()), bit_(modem_bit(spec.line, port)), invert_(spec.invert) {}

    [[nodiscard]] Sense get() const noexcept override {
        int bits = 0;
        ::ioctl(fd_, TIOCMGET, &bits);
        return ((bits & bit_) != 0) != invert_ ? Sense::addressed : Sense::unaddressed;
    }

private:
    int fd_;
    int bit_;
    bool invert_;
};

class GpioInput final : public SenseInput {
public:
    explicit GpioInput(const SenseSpec& spec)
        : line_(spec.gpio, GpioLine::Mode::input), high_when_addressed_(spec.transistor != spec.invert) {}

    [[nodiscard]] Sense get() const noexcept override {
        return line_.get() == high_when_addressed_ ? Sense::addressed : Sense::unaddressed;
    }

private:
    GpioLine line_;
    bool high_when_addressed_;
};

class VirtualSense final : public SenseOutput, public SenseInput {
public:
    explicit VirtualSense(Port& port) : fd_(port.fd()) {}

    void set(Sense sense) noexcept override { write_virtual_sense(fd_, sense); }
    [[nodiscard]] Sense get() const noexcept override { return read_virtual_sense(fd_); }

private:
    int fd_;
};

SenseSpec parse_line(const std::string& word, Direction direction) {
    constexpr std::string_view gpio_prefix = "gpio:";
    const std::string name = text::lower(word);
    if (name == "none")
        return {};
    if (name.starts_with(gpio_prefix))
        return {Line::gpio, GpioName::parse(word.substr(gpio_prefix.size()))};
    std::vector<std::string> allowed{"none", "gpio:CHIP:LINE"};
    for (const ModemLine& modem : modem_lines) {
        if (modem.direction != direction)
            continue;
        if (modem.name == name)
            return {modem.line};
        allowed.emplace_back(modem.name);
    }
    throw UsageError("'" + word + "' is not a sense " + (direction == Direction::in ? "input" : "output") +
                     text::suggest(word, allowed));
}

} // namespace

SenseSpec SenseSpec::parse(std::string_view text, Direction direction) {
    const std::vector<std::string> words = text::split(text, ',');
    SenseSpec spec = parse_line(std::string(text::trim(words.front())), direction);
    std::vector<std::string> allowed{"invert"};
    if (spec.line == Line::gpio)
        allowed.insert(allowed.end(), {"open-drain", "transistor"});
    for (const std::string& word : std::span(words).subspan(1)) {
        const std::string option = text::lower(text::trim(word));
        if (std::ranges::find(allowed, option) == allowed.end())
            throw UsageError("'" + word + "' is not an option of this sense line" +
                             text::suggest(word, allowed));
        if (option == "invert")
            spec.invert = true;
        else
            spec.transistor = option == "transistor";
    }
    return spec;
}

std::unique_ptr<SenseOutput> open_sense_output(const SenseSpec& spec, Port& port) {
    if (spec.line == Line::gpio)
        return std::make_unique<GpioOutput>(spec);
    if (spec.line != Line::none)
        return std::make_unique<ModemOutput>(spec, port);
    return is_virtual_bus(port.fd()) ? std::make_unique<VirtualSense>(port) : nullptr;
}

std::unique_ptr<SenseInput> open_sense_input(const SenseSpec& spec, Port& port) {
    if (spec.line == Line::gpio)
        return std::make_unique<GpioInput>(spec);
    if (spec.line != Line::none)
        return std::make_unique<ModemInput>(spec, port);
    return is_virtual_bus(port.fd()) ? std::make_unique<VirtualSense>(port) : nullptr;
}

} // namespace jvs::os
