// Turns the outputs off when the host falls silent, so that no lamp, motor or coil is left on.
#include "jvsd/daemon.hpp"

#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::host_timeout_feature {
namespace {

constexpr double default_seconds = 3;

class HostTimeout final : public Service {
public:
    HostTimeout(Daemon& daemon, Duration timeout)
        : daemon_(&daemon), timeout_(timeout), timer_(daemon.loop, [this] { check(); }),
          on_event_(
              daemon.device_event.connect([this](std::size_t, const Event& event) { on_event(event); })),
          on_change_(daemon.devices_changed.connect([this] { timer_.start(timeout_); })) {}

private:
    /// The timer runs only once something was turned on, so a quiet bus wakes nobody.
    void on_event(const Event& event) {
        const bool driven = event.kind == Event::Kind::output || event.kind == Event::Kind::analog_output;
        if (!timer_.running() && ((driven && event.value != 0) || event.kind == Event::Kind::display))
            timer_.start(timeout_);
    }

    void check() {
        Rack& rack = daemon_->rack;
        Duration left{};
        Duration last_request{};
        daemon_->bus.run([&](Responder& responder) {
            last_request = responder.counters().last_request;
            left = last_request + timeout_ - os::now();
            for (std::size_t position = 0; left <= Duration{} && position < rack.size(); ++position)
                rack[position].device().clear_outputs();
        });
        if (left > Duration{}) {
            timer_.start(left);
        } else if (std::exchange(announced_for_, last_request) != last_request) {
            log::info("the host has fallen silent; outputs are off");
            daemon_->control.publish({{"event", "silent"}});
        }
    }

    Daemon* daemon_;
    Duration timeout_;
    Duration announced_for_{};
    os::Timer timer_;
    Connection on_event_;
    Connection on_change_;
};

std::unique_ptr<Service> start(Daemon& daemon) {
    const profile::Value* value = daemon.settings.find("host-timeout");
    const std::chrono::duration<double> seconds(value ? value->number(0, 3600) : default_seconds);
    if (seconds.count() == 0)
        return nullptr;
    return std::make_unique<HostTimeout>(daemon, std::chrono::duration_cast<Duration>(seconds));
}

const Feature feature("host-timeout",
                      {{"host-timeout", "SECONDS",
                        "Turn outputs off after this much silence; 0 for never (default: 3)"}},
                      start);

} // namespace
} // namespace jvsd::host_timeout_feature
