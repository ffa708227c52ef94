#include "jvsd/input/tester.hpp"

#include "jvsd/input/admission.hpp"
#include "linux/input_codes.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <bit>
#include <cmath>

namespace jvsd {
namespace {

using mapping::Code;

/// A keyboard may be typed on, so neither its unmapped keys nor any scan code go to the socket.
bool is_shown(const Controller& controller, const mapping::RawEvent& event) {
    const bool is_key = event.code.type == Code::Type::key;
    if (is_key && event.value == 2) // a repeat
        return false;
    if (controller.translator().uses(event.code))
        return true;
    const bool is_keyboard = is_desk_device(controller.info()) && controller.info().port != os::pipe_port;
    return event.code.type != Code::Type::misc && !(is_key && is_keyboard);
}

/// "p1.start", "2:coin1", "p1.up@out2".
std::string label(const mapping::Destination& to) {
    std::string name = destination_name(to);
    if (to.position != 0)
        name = fmt::format("{}:{}", to.position + 1, name);
    return to.rows == 0 ? name : fmt::format("{}@out{}", name, std::countr_zero(to.rows) + 1);
}

} // namespace

Tester::Tester(Control& control)
    : request_(control.handle("controllers.test", [this](const Json&, Session& session) {
          audience_.add(session);
          return Json::object();
      })) {}

void Tester::show(const Controller& controller, std::span<const mapping::RawEvent> events,
                  std::span<const mapping::ControlChange> controls,
                  std::span<const mapping::Change> inputs) const {
    if (audience_.empty())
        return;
    Json report{{"name", controller.info().name},
                {"player", controller.seat().player + 1},
                {"events", Json::array()},
                {"controls", Json::array()},
                {"inputs", Json::array()}};
    for (const mapping::RawEvent& event : events)
        if (is_shown(controller, event))
            report["events"].push_back(Json::array({os::code_name(event.code), event.value}));
    for (const mapping::ControlChange& change : controls) {
        const std::string owner =
            change.player == controller.seat().player ? "" : fmt::format("p{}.", change.player + 1);
        const double rounded = std::round(change.value * 1000) / 1000 + 0.0; // no negative zero
        report["controls"].push_back(
            Json::array({owner + mapping::control_names()[change.control], rounded}));
    }
    for (const mapping::Change& change : inputs)
        report["inputs"].push_back(Json::array({label(change.destination), change.value}));
    if (!report["events"].empty())
        audience_.send(report);
}

} // namespace jvsd
