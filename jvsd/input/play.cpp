// The feature that lets people play: controllers in and outputs out, with the requests that change the
// mapping.
#include "jvsd/input/controllers.hpp"
#include "jvsd/outputs/outputs.hpp"
#include "profile/layout.hpp"
#include "profile/mapping_file.hpp"
#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::play_feature {
namespace {

using profile::Value;

/// A mapping that has been read and found to fit the boards.
struct Plan {
    Value settings;
    std::optional<Value> configured; ///< The layout that the settings name.
    std::optional<Value> requested;  ///< The one that `layout.set` put in its place.
    ControllerSetup controllers;
    mapping::Layout layout;
};

class Play final : public Service {
public:
    explicit Play(Daemon& daemon)
        : daemon_(&daemon), router_(daemon), plan_(make_plan(daemon.settings, std::nullopt)),
          controllers_(daemon, router_), outputs_(daemon, [this](std::size_t player, double strength) {
              controllers_.rumble(player, strength);
          }) {
        Control& control = daemon.control;
        connections_ = {daemon.started.connect([this] { carry_out(); }),
                        daemon.devices_changed.connect([this] { follow_devices(); }),
                        daemon.reload_wanted.connect([this] { reload_on_signal(); }),
                        daemon.status_wanted.connect([this](Json& status) { describe(status); }),
                        control.handle("reload", [this](const Json&, Session&) { return reload(); }),
                        control.handle("layouts", [this](const Json&, Session&) { return list_layouts(); }),
                        control.handle("layout.set", [this](const Json& request, Session&) {
                            return set_layout(request);
                        })};
    }

private:
    [[nodiscard]] mapping::Layout load_layout(const Plan& plan) const {
        const Value name =
            plan.requested.value_or(plan.configured.value_or(default_layout(router_.boards())));
        return profile::load_layout(name, plan.settings.find("layout-dir"));
    }

    [[nodiscard]] Plan make_plan(const Value& settings, const std::optional<Value>& requested) const {
        Plan plan{settings, configured_layout(settings), requested, read_controller_setup(settings)};
        plan.layout = load_layout(plan);
        if (const auto errors = mapping::bind(plan.layout, router_.boards()).errors; !errors.empty())
            throw UsageError(errors.front());
        return plan;
    }

    void carry_out() {
        const mapping::BoundLayout bound = mapping::bind(plan_.layout, router_.boards());
        for (const std::string& error : bound.errors)
            log::warning("{}; that line does nothing now", error);
        controllers_.configure(plan_.controllers, bound);
    }

    Json change_to(Plan plan) {
        plan_ = std::move(plan);
        carry_out();
        log::info("the layout is {}", plan_.layout.name);
        daemon_->control.publish({{"event", "layout"}, {"layout", plan_.layout.name}});
        return {{"layout", plan_.layout.name}};
    }

    /// A layout that was asked for lasts until the settings name another than they did.
    Json reload() {
        const Value settings = daemon_->source.load();
        const auto text_of = [](const std::optional<Value>& name) { return name ? name->text() : ""; };
        const bool same = text_of(configured_layout(settings)) == text_of(plan_.configured);
        return change_to(make_plan(settings, same ? plan_.requested : std::nullopt));
    }

    void reload_on_signal() {
        try {
            reload();
        } catch (const std::exception& error) {
            log::error("{}; keeping the old mapping", error.what());
        }
    }

    Json set_layout(const Json& request) {
        const Value name = profile::from_flag("layout", "", request.at("layout").get<std::string>());
        return change_to(make_plan(plan_.settings, name));
    }

    /// The layout is not read again, as it may be half edited: only the default follows the devices.
    void follow_devices() {
        if (router_.is_current())
            return;
        try {
            if (!plan_.requested && !plan_.configured)
                plan_.layout = load_layout(plan_);
        } catch (const Error& error) {
            log::error("{}; keeping the layout {}", error.what(), plan_.layout.name);
        }
        carry_out();
    }

    [[nodiscard]] Json list_layouts() const {
        const Value* folders = plan_.settings.find("layout-dir");
        const profile::Shelf shelf("games", folders);
        std::map<std::string, Json> by_name;
        for (const profile::Shelf::File& file : shelf.files()) {
            Json entry{{"name", file.name}};
            try {
                const Value table = profile::load_toml(file.path);
                entry["description"] = table.find("description") ? table.require("description").text() : "";
            } catch (const Error& error) {
                entry["error"] = error.what();
            }
            by_name.emplace(file.key, std::move(entry));
        }
        Json answer{{"layout", plan_.layout.name}, {"layouts", Json::array()}};
        for (auto& entry : by_name)
            answer["layouts"].push_back(std::move(entry.second));
        return answer;
    }

    void describe(Json& status) const {
        status["layout"] = plan_.layout.name;
        status["controllers"] = controllers_.describe();
        status["wires"] = outputs_.describe();
        Json& summary = status["summary"];
        summary.push_back(Json::array({"layout", plan_.layout.name}));
        for (const Json& controller : status["controllers"])
            summary.push_back(Json::array({"player " + controller["player"].dump(), controller["name"]}));
    }

    Daemon* daemon_;
    Router router_;
    Plan plan_;
    Controllers controllers_;
    Outputs outputs_;
    std::vector<Connection> connections_;
};

std::vector<Setting> settings() {
    std::vector<Setting> all = input_settings();
    all.push_back(output_setting());
    return all;
}

const Feature feature("play", settings(), start_service<Play>);

} // namespace
} // namespace jvsd::play_feature
