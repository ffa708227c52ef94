#include "jvsd/daemon.hpp"

#include "program/log.hpp"
#include "program/places.hpp"

#include <nlohmann/json.hpp>

#include <csignal>

namespace jvsd {
namespace {

using Direction = os::SenseSpec::Direction;

constexpr int default_priority = 50;

const profile::Value& required(const profile::Value& settings, const std::string& name,
                               std::string_view example) {
    const profile::Value* value = settings.find(name);
    if (!value || value->list().empty())
        throw UsageError(fmt::format("no {0} was given; add --{0} {1}, or see 'jvsd --help'", name, example));
    return *value;
}

os::SenseSpec read_sense(const profile::Value* value, Direction direction) {
    if (!value)
        return {};
    const std::string& text = value->text();
    try {
        return os::SenseSpec::parse(text, direction);
    } catch (const UsageError& error) {
        value->fail(error.what());
    }
}

PortSettings read_port_settings(const profile::Value& settings) {
    const profile::Value& name = required(settings, "port", "/dev/ttyUSB0");
    PortSettings port{name.text(), read_sense(settings.find("sense"), Direction::out),
                      read_sense(settings.find("downstream-sense"), Direction::in)};
    if (port.name.empty() || port.name == os::virtual_port_prefix)
        name.fail("give a tty, auto, or pty:PATH");
    if (const auto* value = settings.find("reply-gap"))
        port.reply_gap = std::chrono::microseconds(value->integer(0, 100'000));
    if (const auto* value = settings.find("wait"))
        port.wait = value->boolean();
    return port;
}

os::Path choose_socket(const profile::Value& settings, const std::string& port) {
    if (const auto* value = settings.find("socket"))
        return value->path();
    const os::Path named = places::named_socket();
    return named.empty() ? places::default_socket(port) : named;
}

} // namespace

Daemon::Daemon(const SettingsSource& settings_source)
    : source(settings_source), settings(source.load()), port_settings(read_port_settings(settings)),
      state_folder(settings.find("state-dir") ? settings.require("state-dir").path()
                                              : places::default_state_folder()),
      socket(choose_socket(settings, port_settings.name)),
      signals(loop, {SIGINT, SIGTERM, SIGHUP},
              [this](int signal) { signal == SIGHUP ? reload_wanted.emit() : loop.stop(); }),
      bus(loop, [this](const Notice& notice) { on_notice(notice); }), control(loop), rack(*this),
      priority_(settings.find("priority") ? static_cast<int>(settings.require("priority").integer(0, 99))
                                          : default_priority) {
    if (const auto* value = settings.find("log-level"))
        log::set_level(static_cast<log::Level>(value->choice({"debug", "info", "warning", "error"})));
    rack.load(required(settings, "device", "generic").list());
}

Daemon::~Daemon() {
    control.close();
    port.reset();
    while (!services_.empty())
        services_.pop_back();
}

void Daemon::run() {
    // A closed log pipe or a file size limit must fail one write, not end the daemon.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);

    control.listen(socket); // first, as it is what stops a second daemon on the same port
    for (const Feature* feature : features())
        if (auto service = feature->start(*this))
            services_.push_back(std::move(service));
    rack.open();
    devices_ready.emit();
    claim_realtime();

    port.emplace(loop, bus, port_settings, [this](bool connected) {
        control.publish({{"event", "port"}, {"connected", connected}});
    });
    port->open();
    started.emit();
    loop.run();
    log::info("stopping");
    stopping.emit();
}

void Daemon::claim_realtime() {
    realtime = priority_ != 0 && bus.make_realtime(priority_);
    if (priority_ != 0 && !realtime)
        log::warning(
            "no permission for real-time priority, so replies may be late while this machine is busy; "
            "use the systemd unit, or raise rtprio in /etc/security/limits.conf");
}

void Daemon::on_notice(const Notice& notice) {
    switch (notice.kind) {
    case Notice::Kind::port_lost: port->on_lost(); break;
    case Notice::Kind::overflow: devices_changed.emit(); break;
    case Notice::Kind::event:
        if (const auto position = rack.position_of(notice.device))
            device_event.emit(*position, notice.event);
        break;
    }
}

} // namespace jvsd
