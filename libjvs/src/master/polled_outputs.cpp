// Writing a board's outputs. They are sent when they change, not with every poll.
#include "master/polled_board.hpp"

#include <algorithm>

namespace jvs {
namespace {

/// An output command starts with its code and a count.
constexpr std::size_t header_size = 2;
constexpr std::size_t max_output_data = max_payload - header_size;

/// The data of a command, which is made on first use with everything off.
std::span<std::uint8_t> data_of(std::vector<std::uint8_t>& command, std::uint8_t code, std::size_t count,
                                std::size_t unit) {
    command.resize(header_size + count * unit);
    command[0] = code;
    command[1] = static_cast<std::uint8_t>(count);
    return std::span(command).subspan(header_size);
}

} // namespace

bool PolledBoard::set_output(std::size_t index, bool on) {
    if (index >= features_.outputs)
        return false;
    std::uint8_t& byte = data_of(outputs_, code::output1, (features_.outputs + 7U) / 8, 1)[index / 8];
    const unsigned mask = 0x80U >> index % 8;
    byte = static_cast<std::uint8_t>(on ? byte | mask : byte & ~mask);
    outputs_due_ = true;
    return true;
}

bool PolledBoard::set_analog_output(std::size_t channel, std::uint16_t value) {
    const std::size_t channels = std::min<std::size_t>(features_.analog_outputs, max_output_data / 2);
    if (channel >= channels)
        return false;
    const auto data = data_of(analog_outputs_, code::anlout, channels, 2);
    data[2 * channel] = static_cast<std::uint8_t>(value >> 8U);
    data[2 * channel + 1] = static_cast<std::uint8_t>(value);
    outputs_due_ = true;
    return true;
}

bool PolledBoard::print(std::string_view text) {
    if (features_.display_columns == 0)
        return false;
    text_due_.insert(text_due_.end(), text.begin(), text.end());
    return true;
}

void PolledBoard::clear_outputs() {
    for (Buffer* command : {&outputs_, &analog_outputs_})
        if (!command->empty())
            std::fill(command->begin() + header_size, command->end(), 0);
    outputs_due_ = true;
}

bool PolledBoard::write_outputs(Master& master) {
    const auto send = [&](const Buffer& command) {
        return command.empty() || master.transact(node_.address, command).outcome == Reply::Outcome::answered;
    };
    if (outputs_due_ && !(send(outputs_) && send(analog_outputs_)))
        return false;
    outputs_due_ = false;

    while (!text_due_.empty()) {
        Buffer command;
        const auto data = data_of(command, code::charout, std::min(text_due_.size(), max_output_data), 1);
        std::copy_n(text_due_.begin(), data.size(), data.begin());
        text_due_.erase(text_due_.begin(), text_due_.begin() + static_cast<std::ptrdiff_t>(data.size()));
        if (!send(command))
            return false;
    }
    return true;
}

} // namespace jvs
