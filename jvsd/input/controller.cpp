#include "jvsd/input/controller.hpp"

#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {

using mapping::Code;

Controller::Controller(os::Path path, std::unique_ptr<os::InputSource> source, mapping::Seats::Seat seat,
                       const mapping::ControllerProfile& profile, const ControllerSetup& setup)
    : path_(std::move(path)), source_(std::move(source)), seat_(seat), profile_(profile),
      dead_zones_(setup.dead_zones), translator_(make_translator()) {
    for (const mapping::RawEvent& event : source_->first_state())
        state_[event.code] = event.value;
    grab(setup);
}

mapping::Translator Controller::make_translator() const {
    return {profile_, info(), seat_.player, seat_.ticket, dead_zones_};
}

void Controller::adopt(mapping::Seats::Seat seat, const mapping::ControllerProfile& profile,
                       const ControllerSetup& setup) {
    seat_ = seat;
    profile_ = profile;
    dead_zones_ = setup.dead_zones;
    grab(setup);
}

void Controller::grab(const ControllerSetup& setup) {
    const bool wanted = profile_.grab.value_or(setup.grab) && info().port != os::pipe_port;
    grabbed_ = source_->grab(wanted);
    if (wanted && !grabbed_)
        log::warning("another program has grabbed {}, and keeps its events from us; stop that program",
                     info().name);
}

void Controller::replay(std::vector<mapping::ControlChange>& changes) {
    translator_ = make_translator();
    translator_.connect(changes);
    // Keys that are up count too, as a line may be inverted.
    std::vector<mapping::RawEvent> frame;
    for (const Code code : info().codes) {
        if (const auto known = state_.find(code); known != state_.end())
            frame.push_back({code, known->second});
        else if (code.type == Code::Type::key)
            frame.push_back({code, 0});
    }
    translator_.translate(frame, changes);
}

void Controller::translate(std::vector<mapping::RawEvent>& frame,
                           std::vector<mapping::ControlChange>& changes) {
    for (const mapping::RawEvent& event : frame)
        if (event.code.type == Code::Type::key || event.code.type == Code::Type::absolute)
            state_[event.code] = event.value;
    translator_.translate(frame, changes);
}

void Controller::rumble(double strength) {
    if (std::exchange(rumble_, strength) != strength)
        source_->rumble(strength);
}

Json Controller::describe() const {
    return {{"name", info().name},
            {"player", seat_.player + 1},
            {"profile", profile_.name},
            {"path", path_.string()},
            {"id", info().id},
            {"serial", info().serial},
            {"port", info().port},
            {"grabbed", grabbed_},
            {"rumble", source_->can_rumble()}};
}

} // namespace jvsd
