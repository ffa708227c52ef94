// A game's JVS driver: packets through the MCU's registers, and commands in packets.
#pragma once

#include "k573/host/registers.hpp"
#include "k573/mcu/packet.hpp"

#include <jvs/protocol/command.hpp>

#include <string_view>

namespace jvs::k573 {

using Buffer = std::vector<std::uint8_t>;

/// A request, built field by field.
class Request {
public:
    /// A code of the command tables: one byte, or a code and a sub-code.
    explicit Request(unsigned code) { number(code, code > 0xFF ? 2 : 1); }

    Request& u8(std::size_t value) { return number(value, 1); }
    Request& u16(std::size_t value) { return number(value, 2); }
    Request& u24(std::size_t value) { return number(value, 3); }
    Request& u32(std::size_t value) { return number(value, 4); }
    Request& put(Bytes bytes);

    [[nodiscard]] Bytes bytes() const noexcept { return bytes_; }

private:
    Request& number(std::size_t value, std::size_t size);

    Buffer bytes_;
};

/// A board with an address.
struct Target {
    std::uint8_t address = 0;
    CommandTable commands;
};

/// Pulses the reset line, and clears JVSIRDY.
void reset_mcu(Registers& registers);

/// `step` is what a Failure calls the thing that was being done.
class Driver {
public:
    /// The registers must outlive the driver. `timeout` is how long a board may take to answer.
    Driver(Registers& registers, Duration timeout) noexcept : registers_(&registers), timeout_(timeout) {}

    [[nodiscard]] Registers& registers() const noexcept { return *registers_; }
    [[nodiscard]] Duration timeout() const noexcept { return timeout_; }
    /// How long a board that is known to be there may stall.
    [[nodiscard]] Duration stall_limit() const noexcept;

    /// One packet out and one back. Returns the reply's payload, good until the next call. If none
    /// comes within `wait`, it frees the MCU with a reset and returns nothing.
    std::optional<Bytes> exchange(std::string_view step, std::uint8_t node, Bytes request, Duration wait);

    /// Runs the commands of a request, and returns the data of the last; nothing if the board does
    /// not know them. It repeats the request while the board is busy, and when no reply comes
    /// unless the command must not run twice.
    std::optional<Buffer> try_call(std::string_view step, const Target& target, const Request& request);
    /// The same for commands that the board must know.
    Buffer call(std::string_view step, const Target& target, const Request& request);

    /// Tries `done` once a video frame, for up to `limit`.
    template <typename Condition>
    bool each_frame_until(Duration limit, Condition done) {
        for (Duration slept{}; !done(); slept += video_frame) {
            if (slept >= limit)
                return false;
            registers_->sleep(video_frame);
        }
        return true;
    }

private:
    bool await(std::uint32_t address, std::uint16_t mask, std::uint16_t value, Duration limit);
    void require(std::uint32_t address, std::uint16_t mask, std::uint16_t value);
    void send();
    bool receive(Duration wait);
    Buffer deliver(std::string_view step, const Target& target, Bytes request);

    Registers* registers_;
    Duration timeout_;
    Packet packet_;
};

} // namespace jvs::k573
