#include "jvsd/bus/port_keeper.hpp"

#include "linux/virtual_bus.hpp"
#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

constexpr auto retry_interval = std::chrono::milliseconds(100);

bool is_missing(const Error& error) {
    const auto* port_error = dynamic_cast<const os::PortError*>(&error);
    return port_error && port_error->cause() == os::PortError::Cause::missing;
}

} // namespace

PortKeeper::PortKeeper(os::EventLoop& loop, BusThread& bus, PortSettings settings,
                       std::function<void(bool)> on_change)
    : bus_(&bus), settings_(std::move(settings)), on_change_(std::move(on_change)), bookmark_(settings_.name),
      retry_timer_(loop, [this] { retry(); }) {}

PortKeeper::~PortKeeper() {
    close();
}

/// Jobs run one at a time, so after this one no thread is still waking the bus through the old line.
void PortKeeper::close() {
    bus_->run([](Responder& responder) { responder.set_line(nullptr); });
    line_.reset();
}

void PortKeeper::open() {
    try {
        attach(settings_.name);
    } catch (const Error& error) {
        if (!settings_.wait || !is_missing(error))
            throw;
        log::warning("port {} is not there yet; waiting for it", settings_.name);
        retry_timer_.start(retry_interval);
    }
}

void PortKeeper::attach(const std::string& name) {
    os::PortBookmark bookmark(name);
    auto line = std::make_unique<Line>();
    line->port = name.starts_with(os::virtual_port_prefix) ? os::create_virtual_bus(os::port_path(name))
                                                           : os::open_port(name);
    line->reader = line->port->open_reader();
    line->sense = os::open_sense_output(settings_.sense, *line->port);
    if (settings_.downstream.line != os::SenseSpec::Line::none)
        line->downstream = os::open_sense_input(settings_.downstream, *line->port);
    const bool native = line->port->kind() == os::Port::Kind::uart;
    line->reply_gap = settings_.reply_gap.value_or(native ? packet_gap : Duration{});

    line_ = std::move(line);
    bus_->run([this](Responder& responder) { responder.set_line(line_.get()); });
    bookmark_ = std::move(bookmark);
    announce();
    on_change_(true);
}

void PortKeeper::announce() const {
    const os::Port& port = *line_->port;
    log::info("serving on {} ({}, {})", settings_.name, port.device().string(), to_words(port.kind()));
    if (const auto timer = port.latency_timer(); timer > 1)
        log::warning("the adapter's latency timer is {} ms and would not go to 1, so replies will be late",
                     *timer);
    if (!line_->sense && port.kind() != os::Port::Kind::pty)
        log::warning(
            "there is no sense line: a real System 573, like most hosts, needs one to find a device; "
            "wire it as docs/wiring.md shows and give --sense");
}

void PortKeeper::on_lost() {
    close(); // at once: while it is open, the adapter would come back under another name
    last_complaint_.clear();
    log::warning("port {} went away; waiting for {}, with addresses and coins kept", settings_.name,
                 bookmark_.name() == settings_.name ? "it" : bookmark_.name());
    on_change_(false);
    retry_timer_.start(retry_interval);
}

void PortKeeper::retry() {
    try {
        if (bookmark_.may_be_back())
            attach(bookmark_.name());
    } catch (const Error& error) {
        if (!is_missing(error) && std::exchange(last_complaint_, error.what()) != error.what())
            log::warning("{}", error.what());
    }
    if (!line_)
        retry_timer_.start(retry_interval);
}

Json PortKeeper::describe() const {
    Json port{{"name", settings_.name}, {"connected", line_ != nullptr}};
    if (!line_)
        return port;
    port["device"] = line_->port->device().string();
    port["kind"] = to_words(line_->port->kind());
    port["has_sense"] = line_->sense != nullptr;
    port["reply_gap_us"] = line_->reply_gap / std::chrono::microseconds(1);
    if (const auto timer = line_->port->latency_timer())
        port["latency_timer_ms"] = *timer;
    return port;
}

} // namespace jvsd
