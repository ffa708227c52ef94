// Hearing a bus without taking part in it.
#pragma once

#include "capture/record.hpp"
#include "linux/port.hpp"
#include "program/control_client.hpp"

namespace jvsctl {

using namespace jvs;

/// Where live traffic goes.
struct Listener {
    std::function<void()> started;
    capture::RecordSink record;
    std::function<void()> caught_up; ///< All that has come so far has been passed on.
    std::function<void()> silence;   ///< Nothing has come for a while.
};

/// From now on, the first SIGINT or SIGTERM makes the functions below return, and a second one kills.
void stop_listening_on_signals();

/// Both throw Error if the other end goes away.
void listen(os::Port& port, const Listener& listener);
void listen(ControlClient& daemon, const Listener& listener);

} // namespace jvsctl
