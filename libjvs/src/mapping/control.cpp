#include "mapping/control.hpp"

#include <algorithm>

namespace jvs::mapping {
namespace {

struct Table {
    Table() {
        add(Nature::button, {"up",           "down",       "left",        "right", "start",     "select",
                             "home",         "coin",       "service",     "test",  "tilt",      "left-bumper",
                             "right-bumper", "left-click", "right-click", "eject", "offscreen", "connected",
                             "kan",          "pon",        "chi",         "reach", "ron"});
        add(Nature::button, {"step-up", "step-down", "step-left", "step-right"});
        for (int number = 1; number <= 24; ++number)
            add(Nature::button, {"button" + std::to_string(number)});
        for (char tile = 'a'; tile <= 'n'; ++tile)
            add(Nature::button, {std::string("tile-") + tile});
        add(Nature::pedal, {"left-trigger", "right-trigger", "gas", "brake", "clutch", "throttle"});
        add(Nature::stick, {"x", "y", "right-x", "right-y", "aim-x", "aim-y"});
        for (int number = 1; number <= 6; ++number)
            add(Nature::motion, {"spin" + std::to_string(number)});
    }

    void add(Nature nature, std::initializer_list<std::string> more) {
        names.insert(names.end(), more);
        natures.resize(names.size(), nature);
    }

    std::vector<std::string> names;
    std::vector<Nature> natures;
};

const Table& table() {
    static const Table all;
    return all;
}

} // namespace

const std::vector<std::string>& control_names() {
    return table().names;
}

std::optional<Control> find_control(std::string_view name) {
    const auto found = std::ranges::find(control_names(), name);
    if (found == control_names().end())
        return std::nullopt;
    return static_cast<Control>(found - control_names().begin());
}

Nature nature_of(Control control) {
    return table().natures.at(control);
}

bool is_condition(Control control) {
    return control == find_control("offscreen") || control == find_control("connected");
}

} // namespace jvs::mapping
