// Changing the speed of a bus, for JVS Dash.
#include <jvs/master/master.hpp>

#include <jvs/error.hpp>

namespace jvs {
namespace {

/// A USB adapter may still hold a packet that its driver calls sent, and boards need time to follow.
constexpr Duration speed_pause = std::chrono::milliseconds(20);

} // namespace

Master::~Master() {
    try {
        if (baud_ != standard_baud)
            change_speed(0);
    } catch (const Error&) {
        return; // the port is gone, and the boards are out of reach
    }
}

bool Master::port_takes(std::uint32_t baud) {
    try {
        bus_->set_baud(baud);
    } catch (const Error&) {
        return false;
    }
    bus_->set_baud(baud_);
    return true;
}

void Master::set_baud(std::uint32_t baud) {
    bus_->set_baud(baud);
    baud_ = baud;
}

void Master::change_speed(std::uint8_t method) {
    broadcast(std::array<std::uint8_t, 2>{code::commchg, method});
    bus_->pause(speed_pause);
    set_baud(dash_bauds.at(method));
}

} // namespace jvs
