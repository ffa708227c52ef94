#include "jvsd/devices/board_host.hpp"

#include "jvsd/daemon.hpp"
#include "linux/shift_jis.hpp"
#include "program/log.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {

BoardHost::BoardHost(Daemon& daemon, const DeviceSpec& spec)
    : daemon_(&daemon), profile_(profile::load_board(spec.profile, spec.options)), board_(profile_.spec) {}

void BoardHost::open(std::size_t /*position*/) {
    if (const std::string warning = profile::clone_warning(board_.identity().ident); !warning.empty())
        log::warning("{}: {}", name(), warning);
    if (profile_.spec.type_x)
        watchdog_.emplace(daemon_->loop, [this] { on_watchdog_expiry(); });
}

Json BoardHost::on_event(const Event& event) {
    switch (event.kind) {
    case Event::Kind::display:
        return {{"event", "output"}, {"name", event_name(event)}, {"value", display()}};
    case Event::Kind::sign: return {{"event", "sign"}, {"sign", sign()}};
    case Event::Kind::sign_hash:
        log::warning("{}: the upload to plane, bank and page {} has the wrong hash", name(),
                     text::hex(event.value, 6));
        return {{"event", "sign"}, {"sign", sign()}};
    case Event::Kind::serial:
        serial_.push_back(static_cast<std::uint8_t>(event.value));
        if (event.index != 0)
            return {};
        return {{"event", "serial"}, {"data", text::hex(std::exchange(serial_, {}), "")}};
    case Event::Kind::watchdog:
        watchdog_ms_ = event.value;
        if (watchdog_ && watchdog_ms_ != 0)
            watchdog_->start(std::chrono::milliseconds(watchdog_ms_));
        else if (watchdog_)
            watchdog_->cancel();
        return {};
    case Event::Kind::machine_reset:
        log::info("{}: the game asks for the machine to be restarted", name());
        return {{"event", "machine_reset"}, {"cause", "command"}};
    default: return {};
    }
}

void BoardHost::on_watchdog_expiry() {
    log::warning("{}: the watchdog was not kicked for {} ms; a Type X would now restart", name(),
                 watchdog_ms_);
    if (const auto position = daemon_->rack.position_of(&board_))
        daemon_->control.publish(
            {{"event", "machine_reset"}, {"cause", "watchdog"}, {"device", *position + 1}});
}

Json BoardHost::sign() {
    std::optional<SignState> state;
    daemon_->bus.run([&](Responder&) { state = board_.sign(); });
    if (!state)
        return {};
    return {{"scene", text::hex(state->scene, "")},
            {"data_id", state->data_id ? Json(text::hex(*state->data_id, "")) : Json()},
            {"uploading", state->uploading},
            {"pages", state->pages},
            {"wrong_hashes", state->wrong_hashes}};
}

std::vector<std::string> BoardHost::display() {
    const Features& features = board_.features();
    std::vector<std::string> rows(features.display_rows, std::string(features.display_columns, ' '));
    daemon_->bus.run([&](Responder&) {
        for (std::size_t row = 0; row < rows.size(); ++row)
            board_.display_row(row).copy(rows[row].data(), rows[row].size());
    });
    for (std::string& row : rows)
        row = os::from_shift_jis(row); // of which the other character sets are parts
    return rows;
}

void BoardHost::describe(Json& entry) {
    std::vector<int> digital(board_.features().outputs);
    std::vector<int> analog(board_.features().analog_outputs);
    daemon_->bus.run([&](Responder&) {
        for (std::size_t index = 0; index < digital.size(); ++index)
            digital[index] = board_.output(index) ? 1 : 0;
        for (std::size_t index = 0; index < analog.size(); ++index)
            analog[index] = board_.analog_output(index);
    });

    Json& outputs = entry["outputs"] = Json::object();
    for (std::size_t index = 0; index < digital.size(); ++index)
        outputs[event_name({Event::Kind::output, static_cast<std::uint16_t>(index)})] = digital[index];
    for (std::size_t index = 0; index < analog.size(); ++index)
        outputs[event_name({Event::Kind::analog_output, static_cast<std::uint16_t>(index)})] = analog[index];
    if (board_.features().display_columns != 0)
        outputs["display"] = display();

    if (const Json state = sign(); !state.is_null()) {
        entry["sign"] = state;
        entry["summary"].push_back(
            Json::array({"sign", fmt::format("scene {}, {}", state["scene"].get<std::string>(),
                                             text::plural(state["pages"].get<unsigned>(), "page"))}));
    }
    if (watchdog_) {
        entry["watchdog"] = {{"period_ms", watchdog_ms_}, {"running", watchdog_->running()}};
        entry["summary"].push_back(
            Json::array({"watchdog", watchdog_->running() ? fmt::format("{} ms", watchdog_ms_) : "off"}));
    }
}

} // namespace jvsd
