#include "jvsd/input/controllers.hpp"

#include "jvsd/input/admission.hpp"
#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

namespace fs = std::filesystem;

/// Where a path leads, or nothing if it leads nowhere.
os::Path resolved(const os::Path& path) {
    std::error_code error;
    return fs::canonical(path, error);
}

bool seats_alike(const mapping::ControllerProfile& a, const mapping::ControllerProfile& b) {
    return a.player == b.player && a.companion == b.companion && (!a.companion || a.name == b.name);
}

} // namespace

Controllers::Controllers(Daemon& daemon, Router& router)
    : daemon_(&daemon), router_(&router), tester_(daemon.control),
      monitor_(daemon.loop, [this](const os::Path& node) { add(node, open(node)); }) {}

void Controllers::configure(ControllerSetup setup, const mapping::BoundLayout& layout) {
    setup_ = std::move(setup);
    players_ = layout.players;
    std::vector<mapping::ControlChange> held;
    plugged_.remove_if([&](Plugged& plugged) {
        Controller& controller = plugged.controller;
        if (reconsider(controller)) {
            controller.replay(held);
            return false;
        }
        seats_.leave(controller.seat().ticket);
        announce(controller, false);
        return true;
    });
    router_->bind(layout.bindings, held);
    scan();
}

bool Controllers::reconsider(Controller& controller) {
    const mapping::ControllerProfile* profile = judge(controller.path(), controller.source());
    if (!profile)
        return false;
    std::optional seat = controller.seat();
    if (!seats_alike(*profile, controller.profile())) {
        seats_.leave(seat->ticket);
        seat = seats_.take(controller.info(), *profile, players_);
    }
    if (seat) {
        controller.adopt(*seat, *profile, setup_);
        controller.rumble(rumble_[seat->player]);
    }
    return seat.has_value();
}

bool Controllers::is_named(const os::Path& node) const {
    return std::ranges::any_of(setup_.inputs, [&](const os::Path& input) { return resolved(input) == node; });
}

const mapping::ControllerProfile* Controllers::judge(const os::Path& node,
                                                     const os::InputSource& source) const {
    const Admission admission = admit(source.info(), setup_, is_named(node), started_at_desk());
    if (!admission.profile)
        log::write(admission.worth_saying ? log::Level::info : log::Level::debug,
                   fmt::format("leaving {} alone: {}", source.info().name, admission.why_not));
    return admission.profile;
}

void Controllers::scan() {
    for (const os::Path& input : setup_.inputs) {
        if (const os::Path node = resolved(input); !node.empty())
            add(node, open(node));
        else
            log::warning("there is no {} yet; it will be taken when it is plugged in", input.string());
    }
    // By port, as the nodes' numbers change from one boot to the next.
    std::multimap<std::string, std::pair<os::Path, std::unique_ptr<os::InputSource>>> found;
    for (const os::Path& node : monitor_.nodes()) {
        if (auto source = is_named(node) ? nullptr : open(node)) {
            const std::string port = source->info().port;
            found.emplace(port, std::pair(node, std::move(source)));
        }
    }
    for (auto& entry : found)
        add(entry.second.first, std::move(entry.second.second));
}

/// Returns null for a node that is open already, is not wanted or cannot be had.
std::unique_ptr<os::InputSource> Controllers::open(const os::Path& node) {
    const bool named = is_named(node);
    if ((!named && setup_.detect == ControllerSetup::Detect::none) ||
        std::ranges::any_of(plugged_, [&](const Plugged& old) { return old.controller.path() == node; }))
        return nullptr;
    try {
        std::error_code ignored;
        return fs::is_fifo(node, ignored) ? os::open_event_pipe(node) : os::open_event_device(node);
    } catch (const os::SystemError& error) {
        const char* advice =
            error.code() == EACCES ? "; to use it as a controller, join the 'input' group" : "";
        const bool first_refusal = error.code() == EACCES && !std::exchange(spoke_of_permission_, true);
        const log::Level usual = first_refusal ? log::Level::info : log::Level::debug;
        log::write(named ? log::Level::warning : usual, error.what() + std::string(advice));
        return nullptr;
    }
}

void Controllers::add(const os::Path& node, std::unique_ptr<os::InputSource> source) {
    const mapping::ControllerProfile* profile = source ? judge(node, *source) : nullptr;
    if (!profile)
        return;
    const auto seat =
        plugged_.size() < max_devices ? seats_.take(source->info(), *profile, players_) : std::nullopt;
    if (!seat) {
        log::warning("leaving {} alone: there is room for {} players and {} devices", source->info().name,
                     mapping::max_players, max_devices);
        return;
    }

    const auto place =
        plugged_.emplace(plugged_.end(), Controller(node, std::move(source), *seat, *profile, setup_));
    Controller& controller = place->controller;
    place->watch.emplace(daemon_->loop, controller.source().fd(),
                         [this, place](std::uint32_t) { read(place); });
    changes_.clear();
    controller.replay(changes_);
    router_->update(changes_, Router::Cause::plugging);
    router_->flush();
    controller.rumble(rumble_[seat->player]);
    announce(controller, true);
}

void Controllers::read(Place place) {
    Controller& controller = place->controller;
    const bool present = controller.source().read([&](std::vector<mapping::RawEvent>& frame) {
        changes_.clear();
        controller.translate(frame, changes_);
        tester_.show(controller, frame, changes_, router_->update(changes_, Router::Cause::player));
    });
    router_->flush();
    if (!present)
        remove(place);
}

void Controllers::remove(Place place) {
    const Controller& controller = place->controller;
    changes_.clear();
    controller.translator().disconnect(changes_);
    router_->update(changes_, Router::Cause::plugging);
    router_->flush();
    seats_.leave(controller.seat().ticket);
    announce(controller, false);

    // A pipe waits for its next writer. It is opened again before it is closed, or that writer
    // could find no reader.
    const os::Path node = controller.path();
    const bool is_pipe = controller.info().port == os::pipe_port;
    std::list<Plugged> leaving;
    leaving.splice(leaving.end(), plugged_, place);
    if (is_pipe)
        add(node, open(node));
}

void Controllers::announce(const Controller& controller, bool connected) const {
    const std::size_t player = controller.seat().player + 1;
    if (connected)
        log::info("player {}: {} ({})", player, controller.info().name, controller.profile().name);
    else
        log::info("player {}: {} has gone", player, controller.info().name);
    Json event = controller.describe();
    event["event"] = "controller";
    event["connected"] = connected;
    daemon_->control.publish(event);
}

void Controllers::rumble(std::size_t player, double strength) {
    rumble_.at(player) = strength;
    for (Plugged& plugged : plugged_)
        if (plugged.controller.seat().player == player)
            plugged.controller.rumble(strength);
}

Json Controllers::describe() const {
    Json all = Json::array();
    for (const Plugged& plugged : plugged_)
        all.push_back(plugged.controller.describe());
    return all;
}

} // namespace jvsd
