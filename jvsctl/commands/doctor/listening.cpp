#include "jvsctl/commands/doctor/listening.hpp"

#include "capture/diagnosis/diagnosis.hpp"
#include "capture/diagnosis/memory.hpp"

#include <jvs/protocol/identity.hpp>

#include <fmt/core.h>

#include <poll.h>

namespace jvsctl::doctor {
namespace {

using namespace std::chrono_literals;
using diagnosis::Finding;
using diagnosis::State;

class Ear {
public:
    explicit Ear(os::Port& port) : port_(&port) {}

    Finding listen(Duration time) {
        const Duration end = os::now() + time;
        for (Duration left = time; left > Duration{}; left = end - os::now()) {
            if (os::wait_for(port_->fd(), POLLIN, left) == 0)
                continue;
            std::array<std::uint8_t, 4096> buffer;
            const std::optional<Bytes> bytes = port_->read(buffer);
            if (!bytes)
                return {State::no_port};
            last_heard_ = os::now();
            notes_.hear(*bytes, last_heard_);
        }
        // However long the user asked to listen, all of it is the present.
        return notes_.finding(std::min(os::now(), last_heard_ + diagnosis::episode));
    }

private:
    os::Port* port_;
    diagnosis::Diagnosis notes_;
    Duration last_heard_ = os::now();
};

/// The JVS Dash speed at which there are frames, if any.
std::optional<std::uint32_t> find_speed(os::Port& port) {
    std::optional<std::uint32_t> found;
    for (const std::uint32_t baud : std::span(dash_bauds).subspan(1))
        if (!found && port.set_baud(baud) && Ear(port).listen(300ms).quiet)
            found = baud;
    port.set_baud(standard_baud);
    return found;
}

} // namespace

diagnosis::Verdict listen(os::Port& port, Duration time) {
    constexpr int most_overtime = 16;
    Ear ear(port);
    Finding finding = ear.listen(time);
    for (int i = 0; i < most_overtime && finding.state == State::starting; ++i)
        finding = ear.listen(250ms);

    diagnosis::Verdict verdict = explain(finding, diagnosis::Listener::bystander);
    if (const auto baud = finding.state == State::wrong_speed ? find_speed(port) : std::nullopt) {
        verdict.sentence = fmt::format("The host uses another speed: JVS Dash, at {} baud.", *baud);
        verdict.next_step = "A board joins only at 115200 baud: have it ready, then restart the game.";
    }
    return verdict;
}

} // namespace jvsctl::doctor
