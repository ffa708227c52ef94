// What a program on the modelled 573 can touch: the MCU's registers, and time.
#pragma once

#include <jvs/k573/mcu.hpp>

namespace jvs::k573 {

inline constexpr Duration video_frame = std::chrono::microseconds(16'683);

class Registers {
public:
    virtual ~Registers() = default;

    [[nodiscard]] virtual std::uint16_t read(std::uint32_t address) = 0;
    virtual void write(std::uint32_t address, std::uint16_t value) = 0;

    [[nodiscard]] virtual Duration now() const = 0;
    /// One turn of a polling loop: time passes until a register may have changed, or until `deadline`.
    virtual void spin(Duration deadline) = 0;
    /// Time passes for the boards too, so on a port this really waits.
    virtual void sleep(Duration time) = 0;
};

/// The registers with our MCU behind them. Polling costs no real time.
class MainBoard : public Registers {
public:
    /// The bus must outlive the board.
    explicit MainBoard(Bus& bus) : bus_(&bus), mcu_(bus, video_frame) {}

    std::uint16_t read(std::uint32_t address) override { return mcu_.read(address, now_); }
    void write(std::uint32_t address, std::uint16_t value) override { mcu_.write(address, value, now_); }

    [[nodiscard]] Duration now() const override { return now_; }
    void spin(Duration deadline) override { pass(std::min(deadline, mcu_.next_change())); }
    void sleep(Duration time) override {
        bus_->pause(time);
        pass(now_ + time);
    }

private:
    void pass(Duration until) {
        now_ = until;
        mcu_.advance(now_);
    }

    Bus* bus_;
    Mcu mcu_;
    Duration now_{};
};

} // namespace jvs::k573
