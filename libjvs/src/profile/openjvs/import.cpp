// `config` and `rotary` to jvsd's settings, and the import as a whole.
#include "profile/openjvs/import.hpp"

#include "profile/openjvs/parts.hpp"
#include "profile/value.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace jvs::profile::openjvs {
namespace {

constexpr std::size_t switch_positions = 16;
constexpr std::size_t max_includes = 32;

struct Config {
    explicit Config(Flavour from) : flavour(from) {
        if (flavour == Flavour::modernjvs) {
            sense_type = 1;
            sense_pin = 26;
            dead_zones.fill(0.2);
        }
    }

    Flavour flavour;
    std::string port = "/dev/ttyUSB0";
    Boards boards;
    std::string game;
    bool uses_switch = false;
    int sense_type = 0;
    int sense_pin = 12;
    int debug = 0;
    std::array<double, 4> dead_zones{};
    DeviceSettings devices;
};

/// Reads `config` and what it includes.
class ConfigReader {
public:
    ConfigReader(const Source& source, std::span<const std::string> usable_boards, Config& config)
        : source_(&source), usable_boards_(usable_boards), config_(&config) {}

    void read(const std::string& path) {
        open_.push_back(text::lower(path));
        for (Statement& statement : source_->statements(path))
            if (!config_->boards.read(statement, usable_boards_))
                read_setting(statement);
        open_.pop_back();
    }

private:
    void read_setting(Statement& statement) {
        static const std::vector<std::string> keywords = [] {
            std::vector<std::string> all = numbered("ANALOG_DEADZONE_PLAYER_", 4);
            all.insert(all.end(), {"INCLUDE", "DEVICE_PATH", "DEFAULT_GAME", "SENSE_LINE_TYPE",
                                   "SENSE_LINE_PIN", "DEBUG_MODE", "AUTO_CONTROLLER_DETECTION",
                                   "WII_IR_SCALE", "EMULATE", "EMULATE_SECOND"});
            return all;
        }();
        const auto index = statement.choice("a setting", keywords);
        if (!index)
            return;
        Config& config = *config_;
        const std::string& keyword = keywords[*index];
        if (*index < config.dead_zones.size())
            config.dead_zones[*index] = statement.number(0, 0.5).value_or(config.dead_zones[*index]);
        else if (keyword == "INCLUDE")
            include(statement);
        else if (keyword == "DEVICE_PATH")
            read_port(statement);
        else if (keyword == "DEFAULT_GAME")
            read_game(statement);
        else if (keyword == "SENSE_LINE_TYPE")
            config.sense_type = statement.integer(0, 2).value_or(config.sense_type);
        else if (keyword == "SENSE_LINE_PIN")
            config.sense_pin = statement.integer(0, 1023).value_or(config.sense_pin);
        else if (keyword == "DEBUG_MODE")
            config.debug = statement.integer(0, 2).value_or(config.debug);
        else if (keyword == "AUTO_CONTROLLER_DETECTION")
            config.devices.detect = statement.integer(0, 1).value_or(config.devices.detect) != 0;
        else
            config.devices.ir_scale = statement.number(0.1, 5).value_or(config.devices.ir_scale);
    }

    void read_port(Statement& statement) {
        const auto port = statement.word("a path");
        if (port && text::printable(*port) != *port)
            statement.warn("this path is not UTF-8 text");
        else if (port)
            config_->port = *port;
    }

    void read_game(Statement& statement) {
        config_->uses_switch = statement.accept("ROTARY");
        if (!config_->uses_switch)
            config_->game =
                Source::take_name(statement, "games", source_->names("games")).value_or(config_->game);
    }

    /// The path is that of the machine that the folder came from, so only its end is looked for.
    void include(Statement& statement) {
        const auto written = statement.word("a path");
        if (!written)
            return;
        std::string_view tail = *written;
        while (!source_->find(tail) && tail.find('/') != std::string_view::npos)
            tail.remove_prefix(tail.find('/') + 1);
        const auto path = source_->find(tail);
        if (!path)
            statement.warn("'" + *written + "' is not in the folder; copy it there and import again");
        else if (std::ranges::count(open_, text::lower(*path)) != 0)
            statement.warn("'" + *path + "' includes itself");
        else if (++includes_ > max_includes)
            statement.warn(fmt::format("at most {} files can be included", max_includes));
        else
            read(*path);
    }

    const Source* source_;
    std::span<const std::string> usable_boards_;
    Config* config_;
    std::vector<std::string> open_;
    std::size_t includes_ = 0;
};

std::string name_in(std::span<const std::string> names, std::string_view lower_case) {
    const auto found = std::ranges::find(names, lower_case, text::lower);
    return found != names.end() ? *found : "";
}

Config read_config(const Source& source, std::span<const std::string> usable_boards, Flavour flavour) {
    Config config(flavour);
    config.boards.first = name_in(usable_boards, flavour == Flavour::openjvs ? "sega-type-3" : "namco-fca1");
    config.game = name_in(source.names("games"), "generic");
    if (!source.find("config"))
        source.warn("config", "there is no such file, so the defaults apply");
    ConfigReader(source, usable_boards, config).read("config");
    return config;
}

/// The game at each position of the HAT's switch, as far as `rotary` goes.
std::vector<std::string> read_switch(const Source& source, const Config& config, const Boards& usual,
                                     const std::map<std::string, Boards>& games) {
    std::vector<Statement> lines = source.lines("rotary");
    while (!lines.empty() && lines.back().at_end())
        lines.pop_back();
    const std::string generic = name_in(source.names("games"), "generic");
    std::vector<std::string> choices;
    for (Statement& line : lines) {
        if (choices.size() == switch_positions) {
            line.warn(fmt::format("the switch has only {} positions", switch_positions));
            break;
        }
        const auto game =
            line.at_end() ? std::nullopt : Source::take_name(line, "games", source.names("games"));
        if (game && config.uses_switch && games.at(*game) != usual)
            line.warn(fmt::format("'{0}' has boards of its own, and the switch changes only the layout; "
                                  "start it with jvsd-{0}.toml",
                                  *game));
        choices.push_back(toml_string(game.value_or(generic.empty() ? "stick" : generic)));
    }
    return choices;
}

std::string devices_toml(const Boards& boards, Flavour flavour) {
    const auto file = [](const std::string& name) { return toml_string("boards/" + name + ".toml"); };
    // Without their file for the default board, our own profile of it stands in.
    std::vector<std::string> devices{!boards.first.empty()         ? file(boards.first)
                                     : flavour == Flavour::openjvs ? R"("sega-837-14572")"
                                                                   : R"("namco-fca-1")"};
    // The far end gets address 1.
    if (!boards.second.empty())
        devices.insert(flavour == Flavour::openjvs ? devices.end() : devices.begin(), file(boards.second));
    return "[" + text::join(devices) + "]";
}

std::string config_toml(const Config& config, const Boards& boards, const std::string& game,
                        const Files& ours) {
    std::string toml = fmt::format("port = {}\n", toml_string(config.port));
    if (config.sense_type != 0)
        toml += fmt::format("sense = \"gpio:{}{}\"\n", config.sense_pin,
                            config.sense_type == 2 ? ",transistor" : "");
    if (config.debug != 0)
        toml += "log-level = \"debug\"\n";
    toml += fmt::format("device = {}\n\n", devices_toml(boards, config.flavour));

    const auto has_folder = [&](const std::string& folder) {
        return std::ranges::any_of(ours,
                                   [&](const auto& file) { return file.first.starts_with(folder + "/"); });
    };
    if (!game.empty())
        toml += fmt::format("layout = {}\n", toml_string(game));
    if (has_folder("games"))
        toml += "layout-dir = \"games\"\n";
    if (has_folder("controllers"))
        toml += "controller-dir = \"controllers\"\n";
    toml += fmt::format("detect = \"{}\"\n", config.devices.detect ? "all" : "files");

    // Theirs is a share of the whole travel, and ours of the half from the centre to an end.
    std::vector<std::string> zones;
    for (const double zone : config.dead_zones)
        zones.push_back(fmt::format("{}", std::min(2 * zone, 0.99)));
    if (std::ranges::max(config.dead_zones) > 0)
        toml += fmt::format("dead-zone = {}\n", list_toml(zones));
    return toml;
}

std::string switch_toml(const std::vector<std::string>& choices, bool in_use) {
    if (choices.empty())
        return "";
    return fmt::format(
        "\n# The rotary switch of the OpenJVS HAT.\n"
        "{0}layout-switch = [\"18\", \"19\", \"20\", \"21\"]\n{0}layout-choice = [\n{0}    {1},\n{0}]\n",
        in_use ? "" : "# ", text::join(choices, in_use ? ",\n    " : ",\n#     "));
}

} // namespace

Flavour guess_flavour(const Files& theirs, std::string_view folder_name) {
    std::string clues = text::lower(folder_name);
    for (const auto& [path, contents] : theirs)
        if (text::lower(path) == "config")
            clues += text::lower(text::decode_file(contents));
    const auto mentions = [&](std::string_view word) { return clues.find(word) != std::string::npos; };
    return mentions("modernjvs") || mentions("analog_deadzone") || mentions("wii_ir_scale")
               ? Flavour::modernjvs
               : Flavour::openjvs;
}

Import convert(const Files& theirs, Flavour flavour) {
    Import result;
    Files& ours = result.files;
    const Source source(theirs, result.warnings);
    const std::vector<std::string> usable_boards = convert_ios(source, ours);
    Config config = read_config(source, usable_boards, flavour);
    convert_devices(source, config.devices, ours);
    const auto games = convert_games(source, {flavour, config.boards, usable_boards}, ours);

    if (config.uses_switch)
        config.game = name_in(source.names("games"), "generic");
    const Boards& usual = config.game.empty() ? config.boards : games.at(config.game);
    const std::string main = config_toml(config, usual, config.game, ours);
    ours["jvsd.toml"] = main + switch_toml(read_switch(source, config, usual, games), config.uses_switch);
    // A layout cannot choose boards, so a game that has its own gets settings of its own.
    for (const auto& [game, boards] : games)
        if (boards != usual)
            ours["jvsd-" + game + ".toml"] = config_toml(config, boards, game, ours);

    std::stable_sort(result.warnings.begin(), result.warnings.end(), [](const Warning& a, const Warning& b) {
        return std::tie(a.file, a.line) < std::tie(b.file, b.line);
    });
    return result;
}

} // namespace jvs::profile::openjvs
