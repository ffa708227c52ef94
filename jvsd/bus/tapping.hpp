#pragma once

#include "jvsd/bus/bus_thread.hpp"

namespace jvsd {

/// Keeps a tap on the bus for as long as it lasts.
class Tapping {
public:
    Tapping(BusThread& bus, Tap& tap) : bus_(&bus), tap_(&tap) {
        bool added = false;
        bus.run([&](Responder& responder) { added = responder.add_tap(tap); });
        if (!added)
            throw Error("the bus has no room for another tap");
    }
    Tapping(const Tapping&) = delete;
    Tapping& operator=(const Tapping&) = delete;
    ~Tapping() {
        bus_->run([this](Responder& responder) { responder.remove_tap(*tap_); });
    }

private:
    BusThread* bus_;
    Tap* tap_;
};

} // namespace jvsd
