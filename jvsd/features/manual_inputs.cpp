// The `set` and `coin` requests.
#include "jvsd/daemon.hpp"

#include "text/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsd::manual_inputs_feature {
namespace {

constexpr std::size_t max_inputs_at_once = 256;

struct Assignment {
    Target target;
    std::uint32_t value;
};

std::uint32_t read_value(const std::string& name, const Json& given, std::uint32_t most) {
    const std::string word = given.is_string() ? given.get<std::string>() : given.dump();
    std::optional<std::int64_t> value = text::parse_integer(word);
    if (const auto truth = text::parse_boolean(word); truth && most == 1)
        value = *truth;
    if (!value || *value < 0 || *value > most)
        throw UsageError(fmt::format("{}: '{}' is not allowed; give a whole number from 0 to {}", name,
                                     word.substr(0, 100), most));
    return static_cast<std::uint32_t>(*value);
}

/// All in one job, so that no poll sees half of them.
void assign(Daemon& daemon, const std::vector<Assignment>& assignments) {
    daemon.bus.run([&](Responder&) {
        for (const auto& [target, value] : assignments)
            daemon.rack[target.position].device().set(target.input, value);
    });
    for (const auto& [target, value] : assignments)
        daemon.rack.announce(target, value);
}

/// The switches that one client holds down. They are released when it goes.
class Holds {
public:
    explicit Holds(Daemon& daemon) : daemon_(&daemon) {}
    Holds(const Holds&) = delete;
    Holds& operator=(const Holds&) = delete;

    ~Holds() {
        std::vector<Assignment> releases;
        for (const Held& held : held_)
            if (const auto target = find(held))
                releases.push_back({*target, 0});
        assign(*daemon_, releases);
    }

    void note(const Assignment& assignment) {
        const Target& target = assignment.target;
        std::erase_if(held_, [&](const Held& held) { return held.slot.expired() || find(held) == target; });
        if (assignment.value != 0 && input_limit(target.input.kind) == 1)
            held_.push_back({daemon_->rack.slots()[target.position], target.input});
    }

private:
    /// By its slot and not its position, as the chain may be changed meanwhile.
    struct Held {
        std::weak_ptr<Rack::Slot> slot;
        Input input;
    };

    [[nodiscard]] std::optional<Target> find(const Held& held) const {
        const auto slot = held.slot.lock();
        const auto position = slot ? daemon_->rack.position_of(&slot->host->device()) : std::nullopt;
        return position ? std::optional(Target{*position, held.input}) : std::nullopt;
    }

    Daemon* daemon_;
    std::vector<Held> held_;
};

class ManualInputs final : public Service {
public:
    explicit ManualInputs(Daemon& daemon)
        : daemon_(&daemon),
          set_(daemon.control.handle(
              "set", [this](const Json& request, Session& from) { return set(request, from); })),
          coin_(daemon.control.handle("coin",
                                      [this](const Json& request, Session&) { return coin(request); })) {}

private:
    Json set(const Json& request, Session& session) {
        const Json& inputs = request.at("inputs");
        if (!inputs.is_object() || inputs.size() > max_inputs_at_once)
            throw UsageError("\"inputs\" is an object of at most 256 names and values");
        std::vector<Assignment> assignments;
        for (const auto& entry : inputs.items()) {
            const Target target = daemon_->rack.find_input(entry.key());
            assignments.push_back(
                {target, read_value(entry.key(), entry.value(), input_limit(target.input.kind))});
        }

        if (request.value("hold", false)) {
            std::any& holds = session.attachment("holds");
            if (!holds.has_value())
                holds = std::make_shared<Holds>(*daemon_);
            for (const Assignment& assignment : assignments)
                std::any_cast<std::shared_ptr<Holds>&>(holds)->note(assignment);
        }
        assign(*daemon_, assignments);
        return Json::object();
    }

    Json coin(const Json& request) {
        const std::string prefix = request.contains("device") ? request.at("device").dump() + ":" : "";
        const Target slot = daemon_->rack.find_input(
            fmt::format("{}coin{}", prefix, read_value("slot", request.at("slot"), 255)));
        const std::uint32_t count =
            read_value("count", request.value("count", Json(1)), input_limit(Input::Kind::coins));

        Device& device = daemon_->rack[slot.position].device();
        std::uint32_t total = 0;
        daemon_->bus.run([&](Responder&) {
            device.set(slot.input, device.get(slot.input).value_or(0) + count);
            total = device.get(slot.input).value_or(0);
        });
        return {{"device", slot.position + 1}, {"slot", slot.input.unit + 1}, {"coins", total}};
    }

    Daemon* daemon_;
    Connection set_;
    Connection coin_;
};

const Feature feature("manual-inputs", {}, start_service<ManualInputs>);

} // namespace
} // namespace jvsd::manual_inputs_feature
