#include "boards/drivers.hpp"

namespace jvs {

Report Drivers::write_bytes(Reader arguments) {
    for (std::size_t index = 0, count = arguments.u8(); index < count; ++index)
        set_byte(index, arguments.u8());
    return Report::normal;
}

Report Drivers::write_byte(Reader arguments) {
    const std::size_t number = arguments.u8();
    if (number == 0 || (number - 1) * 8 >= digital_.size())
        return Report::bad_data;
    set_byte(number - 1, arguments.u8());
    return Report::normal;
}

Report Drivers::write_bit(Reader arguments) {
    enum Action : std::uint8_t { off, on, invert };
    const std::size_t number = arguments.u8();
    const std::uint8_t action = arguments.u8();
    if (number == 0 || number > digital_.size() || action > invert)
        return Report::bad_data;
    set_digital(number - 1, action == invert ? !digital_[number - 1] : action == on);
    return Report::normal;
}

Report Drivers::write_analog(Reader arguments) {
    for (std::size_t channel = 0, count = arguments.u8(); channel < count; ++channel)
        set_analog(channel, arguments.u16());
    return Report::normal;
}

void Drivers::clear() {
    for (std::size_t index = 0; index < digital_.size(); ++index)
        set_digital(index, false);
    for (std::size_t channel = 0; channel < analog_.size(); ++channel)
        set_analog(channel, 0);
}

void Drivers::set_byte(std::size_t index, std::uint8_t value) {
    for (std::size_t bit = 0; bit < 8; ++bit)
        set_digital(index * 8 + bit, (value & 0x80U >> bit) != 0);
}

void Drivers::set_digital(std::size_t index, bool on) {
    if (index >= digital_.size() || digital_[index] == on)
        return;
    digital_[index] = on;
    observer_->on_event({Event::Kind::output, static_cast<std::uint16_t>(index), on ? 1U : 0U});
}

void Drivers::set_analog(std::size_t channel, std::uint16_t value) {
    if (channel >= analog_.size() || analog_[channel] == value)
        return;
    analog_[channel] = value;
    observer_->on_event({Event::Kind::analog_output, static_cast<std::uint16_t>(channel), value});
}

} // namespace jvs
