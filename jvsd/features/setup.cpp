// The `profiles` and `devices.set` requests.
#include "jvsd/daemon.hpp"

#include "jvsd/calendar/calendar_host.hpp"
#include "jvsd/devices/chain_change.hpp"
#include "profile/board.hpp"
#include "profile/built_in.hpp"
#include "profile/layout.hpp"
#include "profile/shipped.hpp"
#include "program/log.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvsd::setup_feature {
namespace {

constexpr std::size_t max_spec_size = 16 << 10;

Json entry(std::string_view name, std::string_view description) {
    return {{"name", name}, {"description", description}};
}

Json list_profiles() {
    const auto named = [](const std::string& name) { return profile::from_flag("profiles", "", name); };
    Json devices = Json::array();
    for (const profile::BuiltIn& device : profile::built_in_devices)
        devices.push_back(entry(device.name, device.description));
    for (const std::string& name : profile::shipped_names("boards"))
        devices.push_back(entry(name, profile::load_board(named(name)).description));
    Json layouts = Json::array();
    for (const std::string& name : profile::shipped_names("games"))
        layouts.push_back(entry(name, profile::load_layout(named(name)).description));
    return {{"devices", devices}, {"layouts", layouts}};
}

class Setup final : public Service {
public:
    explicit Setup(Daemon& daemon)
        : daemon_(&daemon),
          profiles_(daemon.control.handle("profiles", [](const Json&, Session&) { return list_profiles(); })),
          set_(daemon.control.handle(
              "devices.set", [this](const Json& request, Session&) { return set_devices(request); })) {}

private:
    Json set_devices(const Json& request) {
        ChainChange change = read_change(request);
        const bool changed = change.changes_anything();
        Json answer{{"changed", changed},
                    {"host_must_restart", changed && host_has_enumerated()},
                    {"calendar_warning", nullptr}};
        std::vector<std::string> specs;
        for (const auto& slot : change.slots()) {
            specs.push_back(slot->spec.text());
            answer["devices"].push_back(
                {{"device", specs.size()}, {"spec", specs.back()}, {"kept", !change.is_new(slot)}});
            if (change.is_new(slot) && slot->host->kind() == calendar_name)
                answer["calendar_warning"] = CalendarHost::warning;
        }
        if (!changed || request.value("dry_run", false))
            return answer;

        if (const Json& warning = answer["calendar_warning"];
            !warning.is_null() && !request.value("confirm_calendar", false))
            throw UsageError("adding a Master Calendar needs --confirm-calendar. " +
                             warning.get<std::string>());
        change.apply();
        log::info("the devices are now {}", text::join(specs, " "));
        return answer;
    }

    [[nodiscard]] ChainChange read_change(const Json& request) const {
        const Json& devices = request.at("devices");
        if (!devices.is_array())
            throw UsageError("\"devices\" is a list of specs, and of the numbers of running devices");
        ChainChange change(*daemon_);
        for (const Json& device : devices) {
            if (device.is_number()) {
                if (!device.is_number_integer() || device < 1 || device > daemon_->rack.size())
                    throw UsageError(fmt::format("there is no device {} to keep: the numbers go from 1 to {}",
                                                 device.dump(), daemon_->rack.size()));
                change.keep(device.get<std::size_t>() - 1);
                continue;
            }
            profile::Value spec =
                profile::from_flag(fmt::format("device {}", change.slots().size() + 1), "", device);
            if (spec.scalar.size() > max_spec_size)
                spec.fail("a spec is at most 16 KiB long");
            spec.folder = request.value("folder", "");
            change.add(DeviceSpec::parse(spec));
        }
        change.finish();
        return change;
    }

    [[nodiscard]] bool host_has_enumerated() const {
        bool addressed = false;
        daemon_->bus.run([&](Responder&) {
            const Chain& chain = daemon_->rack.chain();
            for (std::size_t position = 0; position < chain.size(); ++position)
                addressed = addressed || chain.address(position) != 0;
        });
        return addressed;
    }

    Daemon* daemon_;
    Connection profiles_;
    Connection set_;
};

const Feature feature("setup", {}, start_service<Setup>);

} // namespace
} // namespace jvsd::setup_feature
