// games/ to layouts.
#include "profile/openjvs/parts.hpp"

#include "profile/value.hpp"

#include <jvs/protocol/input.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace jvs::profile::openjvs {
namespace {

using Kind = Input::Kind;

constexpr int max_players = 4;
constexpr int max_channels = 10;
constexpr std::size_t system_switches = 8;
constexpr std::size_t player_switches = 16;

/// What one control of one controller does.
struct Route {
    std::vector<Input> inputs;
    std::vector<std::string> options;
    bool reverse = false;
    bool secondary = false;
};

/// A controller's number from 1, and a control's name.
using Place = std::pair<std::size_t, std::string>;

struct Game {
    std::size_t depth = 0;
    std::string base;
    Boards boards;
    std::map<Place, Route> routes;
};

/// The system's switches, a player's, and last the coin.
const std::vector<std::string>& switch_names() {
    static const std::vector<std::string> all = [] {
        std::vector<std::string> names = numbered("BUTTON_TILT_", 7);
        names.insert(names.begin(), "BUTTON_TEST");
        for (const char* name : {"START", "SERVICE", "UP", "DOWN", "LEFT", "RIGHT"})
            names.push_back(std::string("BUTTON_") + name);
        std::ranges::move(numbered("BUTTON_", 10), std::back_inserter(names));
        names.emplace_back("COIN");
        return names;
    }();
    return all;
}

/// A switch is only a mask to OpenJVS, so the system's byte and a player's second byte share theirs.
/// Player 0 is the system.
std::optional<Input> switch_input(const Statement& statement, std::size_t index, std::size_t player) {
    const auto unit = static_cast<std::uint16_t>(player - 1);
    const std::size_t bit = index < system_switches ? index + 8 : index - system_switches;
    if (player != 0)
        return bit == player_switches ? Input{Kind::coins, unit}
                                      : Input{Kind::player_switch, unit, static_cast<std::uint8_t>(bit)};
    if (bit >= 8 && bit < player_switches)
        return Input{Kind::system_switch, 0, static_cast<std::uint8_t>(bit - 8)};
    statement.warn(switch_names()[index] + " belongs to a player, not to SYSTEM");
    return std::nullopt;
}

void read_switches(Statement& statement, Route& route) {
    static const std::vector<std::string> owners{"SYSTEM", "PLAYER_1", "PLAYER_2", "PLAYER_3", "PLAYER_4"};
    const auto first = statement.choice("a switch", switch_names());
    const auto player = first ? statement.choice("a player", owners) : std::nullopt;
    const auto input = player ? switch_input(statement, *first, *player) : std::nullopt;
    if (!input)
        return;
    route.inputs.push_back(*input);
    if (statement.at_end())
        return;
    const auto second = statement.choice("a switch", switch_names());
    const auto other = second ? switch_input(statement, *second, *player) : std::nullopt;
    if (other && (input->kind == Kind::coins || other->kind == Kind::coins))
        statement.warn("a coin and a switch do not go together; the first is kept");
    else if (other)
        route.inputs.push_back(*other);
}

void read_channel(Statement& statement, Kind kind, Route& route) {
    static const std::vector<std::string> reverse{"REVERSE"};
    const auto channel =
        statement.choice("a channel", numbered(kind == Kind::analog ? "ANALOGUE_" : "ROTARY_", max_channels));
    if (!channel)
        return;
    route.inputs.push_back({kind, static_cast<std::uint16_t>(*channel)});
    route.reverse = !statement.at_end() && statement.choice("an option of a channel", reverse);
    // Each pair of analog channels is a gun too.
    if (kind == Kind::analog)
        route.inputs.push_back(
            {*channel % 2 == 0 ? Kind::gun_x : Kind::gun_y, static_cast<std::uint16_t>(*channel / 2)});
}

void read_route(Statement& statement, Game& game) {
    const bool digital = statement.accept("DIGITAL");
    Route route{.secondary = statement.accept("SECONDARY")};
    const auto control = VirtualControl::take(statement);
    const auto controller =
        control ? statement.choice("a controller", numbered("CONTROLLER_", max_players)) : std::nullopt;
    if (!controller)
        return;

    if (control->kind == VirtualControl::Kind::button || (digital && control->is_axis()))
        read_switches(statement, route);
    else
        read_channel(statement, control->is_axis() ? Kind::analog : Kind::rotary, route);
    if (route.inputs.empty())
        return;
    if (digital && control->is_axis()) {
        const bool coin = route.inputs.front().kind == Kind::coins;
        route.options.emplace_back(coin ? "threshold = 1" : "threshold = 0");
        if (!coin && control->kind == VirtualControl::Kind::stick)
            statement.warn(
                "this axis is a stick, so the switch is now on past its centre, not from its low end");
    }
    game.routes[{*controller + 1, control->name}] = std::move(route);
}

Game read_game(Folder<Game>& folder, const std::string& path, std::span<const std::string> usable_boards) {
    Game game;
    for (Statement& statement : folder.source.statements(path)) {
        if (statement.accept("INCLUDE")) {
            if (const auto name = folder.include(statement)) {
                const Game& base = folder.get(*name);
                game = {base.depth + 1, *name, base.boards.over(game.boards), base.routes};
            }
        } else if (!game.boards.read(statement, usable_boards)) {
            read_route(statement, game);
        }
    }
    return game;
}

/// What goes before an input's name to say which device has it.
std::string device_prefix(const Route& route, const Boards& boards, Flavour flavour) {
    if (boards.second.empty())
        return "";
    return route.secondary == (flavour == Flavour::openjvs) ? "2:" : "1:";
}

/// The right sides of a layout's lines.
std::map<Place, std::vector<std::string>> render(const Game& game, const GameSettings& settings) {
    std::map<Place, std::vector<std::string>> lines;
    for (const auto& [place, route] : game.routes) {
        const std::string device = device_prefix(route, game.boards.over(settings.boards), settings.flavour);
        for (const Input& input : route.inputs) {
            std::vector<std::string> options = route.options;
            if (route.reverse != (input.kind == Kind::gun_y)) // a gun counts from the bottom
                options.emplace_back("invert = true");
            lines[place].push_back(target_toml(device + input_name(input), options));

            // While a Wii Remote points away, all that it aims reads 0.
            if (place.second != "x" && place.second != "y")
                continue;
            const Place away{place.first, "offscreen"};
            if (input.kind == Kind::analog)
                lines[away].push_back(target_toml(device + input_name(input), {"range = [0x8000, 0]"}));
            else if (input.kind == Kind::gun_x)
                lines[away].push_back(target_toml(device + input_name({Kind::gun_offscreen, input.unit})));
        }
    }
    return lines;
}

/// A layout has only the lines that differ from its base's, so a change there still reaches it.
std::string layout_toml(const std::string& name, Folder<Game>& folder, const GameSettings& settings) {
    const Game& game = folder.get(name);
    std::string toml = "description = " + toml_string("Imported from games/" + name) + "\n";
    auto lines = render(game, settings);
    if (!game.base.empty()) {
        toml += "extends = " + toml_string(game.base) + "\n";
        for (const auto& [place, inherited] : render(folder.get(game.base), settings))
            if (lines[place] == inherited)
                lines.erase(place);
    }
    std::size_t players = 1;
    for (const auto& route : game.routes)
        players = std::max(players, route.first.first);
    toml += fmt::format("players = {}\noptional = true\n", players);

    std::size_t section = 0;
    for (const auto& [place, targets] : lines) {
        if (std::exchange(section, place.first) != place.first)
            toml += fmt::format("\n[player{}]\n", section);
        toml += fmt::format("{} = {}\n", place.second, list_toml(targets));
    }
    return toml;
}

} // namespace

std::map<std::string, Boards> convert_games(const Source& source, const GameSettings& settings, Files& ours) {
    Folder<Game> folder(source, "games", [&](Folder<Game>& games, const std::string& path) {
        return read_game(games, path, settings.usable_boards);
    });
    std::map<std::string, Boards> boards;
    for (const std::string& name : source.names("games")) {
        ours["games/" + name + ".toml"] = layout_toml(name, folder, settings);
        boards[name] = folder.get(name).boards.over(settings.boards);
    }
    return boards;
}

} // namespace jvs::profile::openjvs
