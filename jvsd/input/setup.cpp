#include "jvsd/input/setup.hpp"

#include "linux/gpio.hpp"
#include "profile/controller.hpp"

#include <algorithm>

namespace jvsd {
namespace {

using profile::Value;

constexpr std::size_t max_switch_lines = 4;

os::Path read_input(const Value& value) {
    namespace fs = std::filesystem;
    std::error_code error;
    const fs::file_status status = fs::status(value.path(), error);
    if (fs::exists(status) && !fs::is_character_file(status) && !fs::is_fifo(status))
        value.fail(value.path().string() +
                   " is neither an event device nor a named pipe; see /dev/input/by-id");
    return value.path();
}

std::size_t read_switch(std::span<const Value> lines) {
    if (lines.size() > max_switch_lines)
        lines.back().fail("the switch has at most 4 lines");
    std::size_t position = 0;
    for (std::size_t bit = 0; bit < lines.size(); ++bit)
        if (!os::GpioLine(os::GpioName::parse(lines[bit].text()), os::GpioLine::Mode::input).get())
            position |= std::size_t{1} << bit;
    return position;
}

} // namespace

std::vector<Setting> input_settings() {
    return {
        {"layout", "LAYOUT",
         "What controllers do: stick (default), driving, shooting, dance, guitar, mahjong, another that "
         "'jvsctl profiles' lists, or a file"},
        {"layout-dir", "DIR", "A folder of your own layouts", true},
        {"controller-dir", "DIR", "A folder of your own controller files", true},
        {"detect", "WHICH",
         "Controllers to take: auto (not a desk's keyboard and mouse), all, files or none"},
        {"input", "PATH", "An event device to take in any case, or a named pipe of events", true},
        {"grab", "", "Keep the controllers' events from other programs"},
        {"dead-zone", "SHARE", "Dead zone of the main stick, 0 to 0.99; repeat it for each player", true},
        {"layout-switch", "LINE", "A GPIO line of a rotary switch that picks the layout, lowest bit first",
         true},
        {"layout-choice", "LAYOUT", "The layout for the next position of that switch, from 0", true},
    };
}

ControllerSetup read_controller_setup(const Value& settings) {
    ControllerSetup setup;
    if (const Value* value = settings.find("detect"))
        setup.detect = static_cast<ControllerSetup::Detect>(value->choice({"auto", "all", "files", "none"}));
    std::ranges::transform(settings.list_of("input"), std::back_inserter(setup.inputs), read_input);
    if (const Value* value = settings.find("grab"))
        setup.grab = value->boolean();
    for (const Value& value : settings.list_of("dead-zone")) {
        if (setup.dead_zones.size() == mapping::max_players)
            value.fail("there are at most 8 players");
        setup.dead_zones.push_back(value.number(0, 0.99));
    }
    if (setup.dead_zones.size() == 1)
        setup.dead_zones.resize(mapping::max_players, setup.dead_zones.front());
    setup.profiles = profile::load_controllers(settings.find("controller-dir"));
    return setup;
}

std::optional<Value> configured_layout(const Value& settings) {
    const auto lines = settings.list_of("layout-switch");
    const auto choices = settings.list_of("layout-choice");
    if (!lines.empty())
        if (const std::size_t position = read_switch(lines); position < choices.size())
            return choices[position];
    const Value* layout = settings.find("layout");
    return layout ? std::optional(*layout) : std::nullopt;
}

Value default_layout(std::span<const mapping::Board> boards) {
    const auto any_has = [&](Input::Kind kind) {
        return std::ranges::any_of(boards, [&](const mapping::Board& board) {
            return std::ranges::find(board.inputs, kind, &Input::kind) != board.inputs.end();
        });
    };
    const bool only_pads = any_has(Input::Kind::pad_button) && !any_has(Input::Kind::player_switch);
    return profile::from_flag("--layout", "layout", only_pads ? "white-io" : "stick");
}

} // namespace jvsd
