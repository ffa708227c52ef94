#include "jvsd/outputs/outputs.hpp"

#include "program/log.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

using Kind = Event::Kind;

/// A board keeps what a hopper owes when its host goes, so the motor needs a guard of its own.
constexpr Duration hopper_patience = std::chrono::seconds(1);

} // namespace

Setting output_setting() {
    return {"output", "OUTPUT=TARGET", "Drive something from an output: out1=gpio:GPIO17 or aout1=rumble:1",
            true};
}

Outputs::Outputs(Daemon& daemon, Rumble rumble)
    : daemon_(&daemon), rumble_(std::move(rumble)), hopper_guard_(daemon.loop, [this] { watch_host(); }),
      on_event_(daemon.device_event.connect(
          [this](std::size_t position, const Event& event) { on_event(position, event); })),
      on_change_(daemon.devices_changed.connect([this] { refresh(); })) {

    for (const profile::Value& setting : daemon.settings.list_of("output")) {
        if (wires_.size() == max_wires)
            setting.fail(fmt::format("at most {} outputs can be wired", max_wires));
        const WireSpec spec = WireSpec::parse(setting);
        wires_.push_back({spec, find_source(spec)});
    }
    using Mode = os::GpioLine::Mode;
    for (Wire& wire : wires_)
        if (const WireSpec& spec = wire.spec; spec.gpio)
            wire.line.emplace(*spec.gpio, spec.open_drain ? Mode::open_drain : Mode::push_pull, spec.invert);
}

Outputs::~Outputs() {
    for (Wire& wire : wires_)
        drive(wire, 0);
}

Outputs::Source Outputs::find_source(const WireSpec& spec) const {
    const Rack& rack = daemon_->rack;
    if (spec.position && *spec.position >= rack.size())
        spec.setting.fail(fmt::format("there is no device {}; add one with --device", *spec.position + 1));
    std::vector<std::string> devices;
    std::vector<std::string> names;
    for (std::size_t position = 0; position < rack.size(); ++position) {
        if (spec.position.value_or(position) != position)
            continue;
        devices.push_back(rack[position].name());
        auto* board = dynamic_cast<IoBoard*>(&rack[position].device());
        const Features features = board ? board->features() : Features{};
        for (const auto& [kind, count] : {std::pair{Kind::output, features.outputs},
                                          {Kind::analog_output, features.analog_outputs},
                                          {Kind::payout, features.hoppers}})
            for (std::uint16_t index = 0; index < count; ++index)
                if (names.emplace_back(event_name({kind, index})) == spec.output)
                    return {position, board, kind, index};
    }
    spec.setting.fail(fmt::format("there is no output '{}' on {}{}", spec.output, text::join(devices, " or "),
                                  text::suggest(spec.output, names)));
}

void Outputs::on_event(std::size_t position, const Event& event) {
    const bool is_reset = event.kind == Kind::address && event.value == 0;
    for (Wire& wire : wires_) {
        if (!wire.source || wire.source->position != position)
            continue;
        if (is_reset || (wire.source->kind == event.kind && wire.source->index == event.index))
            drive(wire, event.value);
        if (wire.source->kind == Kind::payout && wire.level != 0 && !hopper_guard_.running())
            watch_host();
    }
}

/// Events were lost, or the devices are others. A hopper waits for the host's next word.
void Outputs::refresh() {
    for (Wire& wire : wires_) {
        const bool had_source = std::exchange(wire.source, std::nullopt).has_value();
        std::uint32_t value = 0;
        try {
            const Source& source = wire.source.emplace(find_source(wire.spec));
            daemon_->bus.run([&](Responder&) {
                if (source.kind == Kind::output)
                    value = source.board->output(source.index) ? 1 : 0;
                else if (source.kind == Kind::analog_output)
                    value = source.board->analog_output(source.index);
            });
        } catch (const UsageError& error) {
            if (had_source)
                log::warning("{}; it stays off", error.what());
        }
        drive(wire, value);
    }
}

void Outputs::drive(Wire& wire, std::uint32_t value) {
    const bool is_analog = wire.source && wire.source->kind == Kind::analog_output;
    wire.level = is_analog ? value / double{0xFFFF} : std::min(value, 1U);
    if (wire.line) {
        wire.line->set((value != 0) != wire.spec.invert);
        return;
    }
    double strongest = 0;
    for (const Wire& other : wires_)
        if (!other.spec.gpio && other.spec.player == wire.spec.player)
            strongest = std::max(strongest, other.level * other.spec.strength);
    rumble_(wire.spec.player, strongest);
}

void Outputs::watch_host() {
    Duration left{};
    daemon_->bus.run([&](Responder& responder) {
        left = responder.counters().last_request + hopper_patience - os::now();
    });
    for (Wire& wire : wires_) {
        if (!wire.source || wire.source->kind != Kind::payout || wire.level == 0)
            continue;
        if (left > Duration{})
            hopper_guard_.start(left);
        else
            drive(wire, 0);
    }
}

Json Outputs::describe() const {
    Json all = Json::array();
    for (const Wire& wire : wires_)
        all.push_back({{"device", wire.source ? Json(wire.source->position + 1) : Json()},
                       {"output", wire.spec.output},
                       {"target", wire.spec.target},
                       {"level", wire.level}});
    return all;
}

} // namespace jvsd
