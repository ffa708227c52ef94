#include <jvs/linux/open_bus.hpp>

#include "linux/sense.hpp"

#include <thread>

#include <poll.h>

namespace jvs {
namespace {

class PortBus final : public Bus {
public:
    PortBus(const std::string& name, const os::SenseSpec& sense)
        : name_(name), port_(os::open_port(name)), sense_(os::open_sense_input(sense, *port_)) {}

    void send(Bytes wire) override {
        if (port_->write(wire, std::chrono::seconds(1)))
            return;
        if (os::wait_for(port_->fd(), 0, {}) != 0) // a hang-up
            throw os::port_gone(name_);
        throw Error("port " + name_ + " takes no more bytes; the program at its other end is not reading");
    }

    std::size_t receive(std::span<std::uint8_t> buffer, Duration timeout) override {
        if (os::wait_for(port_->fd(), POLLIN, timeout) == 0)
            return 0;
        const auto bytes = port_->read(buffer);
        if (!bytes)
            throw os::port_gone(name_);
        return bytes->size();
    }

    Sense sense() override { return sense_ ? sense_->get() : Sense::absent; }

    void set_baud(std::uint32_t baud) override {
        if (baud == baud_ || port_->set_baud(baud)) {
            baud_ = baud;
            return;
        }
        if (!port_->set_baud(baud_)) // a driver that refuses a speed may have chosen any other
            throw os::port_gone(name_);
        throw Error("port " + name_ + " does not take " + std::to_string(baud) + " baud");
    }

    Duration now() override { return os::now(); }
    void pause(Duration time) override {
        // The gap between packets is spun out, as a sleep that short would overshoot by half its length.
        const Duration end = now() + time;
        if (time > packet_gap)
            std::this_thread::sleep_for(time);
        while (now() < end) {
        }
    }

private:
    std::string name_;
    std::unique_ptr<os::Port> port_;
    std::unique_ptr<os::SenseInput> sense_;
    std::uint32_t baud_ = standard_baud;
};

} // namespace

std::unique_ptr<Bus> open_bus(const std::string& port, const std::string& sense) {
    return std::make_unique<PortBus>(port, os::SenseSpec::parse(sense, os::SenseSpec::Direction::in));
}

} // namespace jvs
