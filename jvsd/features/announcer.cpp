// Turns what happens in the devices into control events and lines of the log.
#include "jvsd/daemon.hpp"

#include "jvsd/devices/board_host.hpp"
#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::announcer_feature {
namespace {

class Announcer final : public Service {
public:
    explicit Announcer(Daemon& daemon)
        : daemon_(&daemon),
          on_event_(daemon.device_event.connect([this](std::size_t position, const Event& event) {
              Json announcement = describe(position, event);
              if (announcement.is_null())
                  return;
              announcement["device"] = position + 1;
              daemon_->control.publish(announcement);
          })),
          on_change_(daemon.devices_changed.connect([this] {
              daemon_->control.publish({{"event", "refresh"}});
          })) {}

private:
    Json describe(std::size_t position, const Event& event) {
        HostedDevice& host = daemon_->rack[position];
        switch (event.kind) {
        case Event::Kind::address:
            if (event.value == 0) {
                log::debug("{} was reset", host.name());
                return {{"event", "reset"}};
            }
            log::info("{} has address {}", host.name(), event.value);
            return {{"event", "address"}, {"address", event.value}};
        case Event::Kind::host_ident:
            return {{"event", "host"}, {"ident", daemon_->rack.snapshot(position).host_ident}};
        case Event::Kind::coins:
            return {{"event", "coin"}, {"name", event_name(event)}, {"value", event.value}};
        case Event::Kind::output:
        case Event::Kind::analog_output:
        case Event::Kind::payout:
            return {{"event", "output"}, {"name", event_name(event)}, {"value", event.value}};
        default:
            auto* board = dynamic_cast<BoardHost*>(&host);
            return board ? board->on_event(event) : Json();
        }
    }

    Daemon* daemon_;
    Connection on_event_;
    Connection on_change_;
};

const Feature feature("announcer", {}, start_service<Announcer>);

} // namespace
} // namespace jvsd::announcer_feature
