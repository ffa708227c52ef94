#pragma once

#include <jvs/slave/device.hpp>

namespace jvs {

/// The digital and analog outputs of an I/O board. OUTPUT1, 2 and 3 all reach the same drivers.
class Drivers {
public:
    Drivers(const Features& features, Observer& observer)
        : digital_(features.outputs), analog_(features.analog_outputs), observer_(&observer) {}

    [[nodiscard]] bool digital(std::size_t index) const noexcept {
        return index < digital_.size() && digital_[index];
    }
    [[nodiscard]] std::uint16_t analog(std::size_t channel) const noexcept {
        return channel < analog_.size() ? analog_[channel] : 0;
    }

    Report write_bytes(Reader arguments);
    Report write_byte(Reader arguments);
    Report write_bit(Reader arguments);
    Report write_analog(Reader arguments);
    void clear();

private:
    void set_byte(std::size_t index, std::uint8_t value);
    void set_digital(std::size_t index, bool on);
    void set_analog(std::size_t channel, std::uint16_t value);

    std::vector<bool> digital_;
    std::vector<std::uint16_t> analog_;
    Observer* observer_;
};

} // namespace jvs
