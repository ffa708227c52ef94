#include "jvsd/calendar/calendar_host.hpp"

#include "jvsd/daemon.hpp"
#include "program/ledger_listing.hpp"
#include "program/log.hpp"
#include "storage/utc.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

std::vector<std::string> area_names() {
    std::vector<std::string> names;
    for (std::uint8_t code = 0; code <= calendar_code::last_area; ++code)
        names.push_back(k573::area_name(code));
    return names;
}

std::uint8_t read_area(const profile::Value& value) {
    const auto area = k573::parse_area(value.text());
    if (!area)
        value.fail("'" + value.text().substr(0, 100) +
                   "' is not an area; give a code from 00 to 0F, or one of " + text::join(area_names()));
    return *area;
}

k573::CalendarSettings read_settings(const profile::Value& options) {
    options.allow_only({"area", "main", "first-sub", "once", "zone", "date"});
    k573::CalendarSettings settings;
    if (const auto* value = options.find("area"))
        settings.area = read_area(*value);
    if (const auto* value = options.find("main"))
        settings.main = static_cast<std::uint32_t>(value->integer(0, k573::max_main_id));
    if (const auto* value = options.find("first-sub"))
        settings.next_sub = static_cast<std::uint32_t>(value->integer(0, k573::max_sub_id));
    if (const auto* value = options.find("once"))
        settings.once = value->boolean();
    return settings;
}

void log_exhaustion(std::uint32_t main) {
    log::error(
        "main ID {} has given out all its serials, up to 9999, and refuses further cartridges; start jvsd "
        "again with an unused one: master-calendar,main={}",
        main, (main + 1) % (k573::max_main_id + 1));
}

} // namespace

CalendarHost::CalendarHost(Daemon& daemon, const DeviceSpec& spec)
    : daemon_(&daemon), spec_text_(spec.text()), clock_(spec.options),
      calendar_(read_settings(spec.options), *this) {}

CalendarHost::~CalendarHost() {
    calendar_.set_observer(nullptr);
    if (bookkeeper_)
        calendar_.reset(); // ends the conversation, so that half a record is kept too
}

void CalendarHost::open(std::size_t position) {
    const k573::CalendarSettings& settings = calendar_.settings();
    memento_.emplace(*daemon_, fmt::format("calendar{}", position + 1), spec_text_);
    bookkeeper_.emplace(daemon_->loop, daemon_->state_folder, settings.main, settings.next_sub,
                        [this](const Bookkeeper::Note& note) { announce(note); });
    calendar_.set_next_sub(bookkeeper_->first_sub());
    if (memento_->survived())
        resume();
    (*memento_)->area = settings.area;

    log::warning("{}", warning);
    log::info("calendar: area {}{}, main ID {}, next sub ID {}, clock {}; the ledger is {}",
              k573::area_name(settings.area),
              settings.area == k573::harmless_area ? " (no game's, so most will only list those they take)"
                                                   : "",
              settings.main, settings.next_sub, clock_.description(),
              storage::ledger_path(daemon_->state_folder).string());
    if (settings.next_sub > k573::max_sub_id)
        log_exhaustion(settings.main);
}

void CalendarHost::update_options(profile::Value& options) const {
    options.put(profile::from_flag(options.where, "area", k573::area_name((*memento_)->area)));
}

void CalendarHost::resume() {
    calendar_.set_area((*memento_)->area);
    if (calendar_.settings().once && (*memento_)->provisioned)
        calendar_.leave();
}

std::string CalendarHost::set_area(const profile::Value& area) {
    const std::uint8_t code = read_area(area);
    daemon_->bus.run([&](Responder&) { calendar_.set_area(code); });
    (*memento_)->area = code;
    log::info("calendar: the area is now {}", k573::area_name(code));
    publish();
    return k573::area_name(code);
}

std::chrono::local_seconds CalendarHost::now() {
    return clock_.at(storage::utc_now());
}

void CalendarHost::on_progress(const k573::Provisioning& provisioning) {
    if (!provisioning.sub && !provisioning.finished && !provisioning.out_of_serials)
        clock_.start_conversation(storage::utc_now());
    (*memento_)->provisioned |= provisioning.sub || provisioning.finished;
    bookkeeper_->note({provisioning, storage::utc_now(), calendar_.settings().next_sub});
}

void CalendarHost::announce(const Bookkeeper::Note& note) {
    const k573::Provisioning& now = note.provisioning;
    const k573::Provisioning before = std::exchange(announced_, now);
    const storage::LedgerEntry entry = storage::to_entry(now, note.time);
    if (now.number != before.number)
        log::info("calendar: a cabinet has found the calendar, which offers area {}", entry.area);
    else if (now.over && !now.sub && !now.finished)
        log::info("calendar: the cabinet left without a serial; if it listed areas, choose one with "
                  "'jvsctl calendar area' and boot it again");
    else if (now.over && !now.finished)
        log::warning("calendar: the cabinet stopped before it finished, so its cartridge may be incomplete; "
                     "serial {} stays spent",
                     serial_text(entry));
    else if (now.finished && !before.finished)
        log::info("calendar: provisioning finished: area {}, serial {}, cartridge {}", entry.area,
                  serial_text(entry), entry.cartridge_serial.empty() ? "unknown" : entry.cartridge_serial);
    else if (now.sub && !before.sub)
        log::info("calendar: the cartridge took serial {}, trace ID {}", serial_text(entry), entry.trace_id);
    else if (now.out_of_serials && !before.out_of_serials)
        log_exhaustion(now.main);

    if (now.over && calendar_.settings().once && (now.sub || now.finished))
        log::info("calendar: its one cabinet is done, so it leaves the bus; the next boot is a normal one");
    publish();
}

void CalendarHost::publish() {
    daemon_->control.publish(
        {{"event", "calendar"}, {"device", daemon_->rack.position_of(&calendar_).value_or(0) + 1}});
}

void CalendarHost::describe(Json& entry) {
    k573::CalendarSettings settings;
    daemon_->bus.run([&](Responder&) { settings = calendar_.settings(); });
    const bool has_serials = settings.next_sub <= k573::max_sub_id;
    entry["calendar"] = {{"area", k573::area_name(settings.area)},
                         {"areas", area_names()},
                         {"main", settings.main},
                         {"next_sub", has_serials ? Json(settings.next_sub) : Json()},
                         {"once", settings.once},
                         {"clock", clock_.description()},
                         {"warning", warning}};
    const std::string next = has_serials ? serial_text({.main = settings.main, .sub = settings.next_sub})
                                         : "none left; choose another main ID";
    entry["summary"] =
        Json::array({Json::array({"area", k573::area_name(settings.area)}), Json::array({"next", next}),
                     Json::array({"clock", clock_.description()})});
}

} // namespace jvsd
