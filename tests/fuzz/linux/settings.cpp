// The files that users write: board profiles, layouts, controller files, and OpenJVS's configuration.
#include "fuzz/target.hpp"

#include "fuzz/linux/mapped_board.hpp"
#include "linux/files.hpp"
#include "mapping/mapper.hpp"
#include "profile/board.hpp"
#include "profile/controller.hpp"
#include "profile/layout.hpp"
#include "profile/openjvs/import.hpp"
#include "profile/shipped.hpp"
#include "support/temporary_folder.hpp"
#include "text/text.hpp"

namespace jvs::fuzz::settings_target {
namespace {

using namespace profile;
namespace fs = std::filesystem;

constexpr std::array categories{"boards", "games", "controllers"};

/// Puts files, and no others, in a scratch folder.
fs::path lay_out(const openjvs::Files& files) {
    static const test::TemporaryFolder folder;
    for (const char* category : categories) {
        fs::remove_all(folder / category);
        fs::create_directory(folder / category);
    }
    for (const auto& file : files)
        folder.write(file.first, file.second);
    return folder / "";
}

Value setting(const fs::path& path) {
    return from_flag("--fuzz", "", path);
}

/// `extends` may name any file, and a test keeps to its own.
bool names_other_files(std::string_view toml) {
    bool names = false;
    accepts([&] {
        const Value table = parse_toml(toml, "input.toml");
        if (const Value* bases = table.find("extends"))
            for (const Value& base : bases->list())
                names |= base.scalar.find('/') != std::string::npos;
    });
    return names;
}

std::optional<fs::path> as_file(const std::string& category, Bytes input) {
    if (names_other_files(text::as_text(input)))
        return std::nullopt;
    const std::string name = category + "/input.toml";
    return lay_out({{name, std::string(text::as_text(input))}}) / name;
}

Seeds shipped(const char* category) {
    Seeds seeds;
    for (const std::string& name : shipped_names(category))
        seeds.push_back(
            os::read_file(data_folder() / "profiles" / category / (name + ".toml"), max_toml_size));
    return seeds;
}

void run_profile(Bytes input) {
    BoardProfile profile;
    if (const auto file = as_file("boards", input);
        !file || !accepts([&] { profile = load_board(setting(*file)); }))
        return;
    const IoBoard board(profile.spec);
    const fs::path copy = lay_out({{"boards/copy.toml", board_toml(profile)}}) / "boards/copy.toml";
    require(load_board(setting(copy)).spec == profile.spec, "a profile is read as it was written");
}

/// Every line of a layout is pressed, pulled the other way and let go.
void play(const mapping::Layout& layout) {
    const mapping::BoundLayout bound = bind_to_generic(layout);
    mapping::Mapper mapper(bound.bindings);
    std::vector<mapping::Change> changes;
    mapping::Time now{};
    for (const double value : {1, -1, 0}) {
        std::vector<mapping::ControlChange> moves;
        for (const mapping::Binding& binding : bound.bindings)
            if (value >= 0 || mapping::nature_of(binding.source.control) >= mapping::Nature::stick)
                moves.push_back({binding.player, binding.source.control, value});
        mapper.update(moves, mapping::Mapper::Cause::player, now += std::chrono::seconds(1), changes);
    }
    require_within_limits(changes);
}

void run_layout(Bytes input) {
    mapping::Layout layout;
    if (const auto file = as_file("games", input);
        file && accepts([&] { layout = load_layout(setting(*file)); }))
        play(layout);
}

void run_controller(Bytes input) {
    if (const auto file = as_file("controllers", input)) {
        accepts([&] {
            const Value folder = setting(file->parent_path());
            const auto profiles = load_controllers(&folder);
            const mapping::Choice choice =
                choose_profile(profiles, {"Some Pad (wired)", "046d:c24f", "1", "usb-1"});
            require(choice.profile || !choice.asked_for, "a device is asked for only by a file");
        });
    }
}

/// The input is files, each a form feed, its path, a line end and its contents.
void run_openjvs(Bytes input) {
    openjvs::Files theirs;
    for (const std::string& file : text::split(text::as_text(input), '\f'))
        if (const std::size_t end = file.find('\n'); end <= 200) // a longer name fits no file system
            theirs[file.substr(0, end)] = file.substr(end + 1);
    openjvs::Import ours;
    if (!accepts([&] { ours = openjvs::convert(theirs, openjvs::guess_flavour(theirs, "")); }))
        return;

    for (const auto& file : ours.files)
        require(text::split(file.first, '/').size() <= 2 && !file.first.starts_with('/') &&
                    !file.first.starts_with('.'),
                "an import stays in its folder");
    // Whatever it writes must load, so from here on nothing may throw.
    const fs::path folder = lay_out(ours.files);
    for (const auto& file : ours.files) {
        if (file.first.starts_with("boards/"))
            std::ignore = load_board(setting(folder / file.first));
        else if (file.first.starts_with("games/"))
            std::ignore = load_layout(setting(folder / file.first));
        else
            std::ignore = parse_toml(file.second, file.first);
    }
    if (const Value controllers = setting(folder / "controllers"); !fs::is_empty(controllers.path()))
        std::ignore = load_controllers(&controllers);
}

Seeds openjvs_seeds() {
    const std::string config =
        "\fconfig\nEMULATE io\nDEFAULT_GAME game\nSENSE_LINE_TYPE 1\nSENSE_LINE_PIN 12\n"
        "DEVICE_PATH /dev/ttyUSB0\nDEBUG_MODE 0\nAUTO_CONTROLLER_DETECTION 1\n";
    const std::string board = "\fios/io\nNAME A;B;C\nDISPLAY_NAME Mine\nCOMMAND_VERSION 19\nJVS_VERSION "
                              "48\nCOMMS_VERSION 16\nPLAYERS 2\n"
                              "SWITCHES 14\nCOINS 2\nANALOGUE_IN_CHANNELS 8\nANALOGUE_IN_BITS "
                              "10\nROTARY_CHANNELS 2\nGUN_CHANNELS 2\n"
                              "GUN_X_BITS 12\nGUN_Y_BITS 12\nGENERAL_PURPOSE_OUTPUTS 6\nDISPLAY_OUT_COLUMNS "
                              "16\nDISPLAY_OUT_ROWS 2\n"
                              "DISPLAY_OUT_ENCODINGS 1\nRIGHT_ALIGN_BITS 1\n";
    const std::string games = "\fgames/base\nCONTROLLER_BUTTON_COIN CONTROLLER_1 COIN PLAYER_1\n"
                              "CONTROLLER_BUTTON_TEST CONTROLLER_1 BUTTON_TEST SYSTEM\n"
                              "\fgames/game\nINCLUDE base\nEMULATE_SECOND io\nCONTROLLER_BUTTON_A "
                              "CONTROLLER_2 BUTTON_1 PLAYER_2 BUTTON_UP\n"
                              "CONTROLLER_ANALOGUE_X CONTROLLER_1 ANALOGUE_1 REVERSE\nSECONDARY "
                              "CONTROLLER_ROTARY_X CONTROLLER_1 ROTARY_1\n"
                              "DIGITAL CONTROLLER_ANALOGUE_R CONTROLLER_1 BUTTON_2 PLAYER_1\n";
    const std::string devices =
        "\fdevices/generic-joystick\nBTN_SOUTH CONTROLLER_BUTTON_A\nCODE_300 CONTROLLER_BUTTON_START\n"
        "\fdevices/pad\nINCLUDE generic-joystick\nPLAYER 2\nABS_X CONTROLLER_ANALOGUE_X REVERSE SENSITIVITY "
        "1.5\n"
        "ABS_HAT0X CONTROLLER_BUTTON_LEFT CONTROLLER_BUTTON_RIGHT\nREL_X CONTROLLER_ROTARY_X\n"
        "MSC_RAW CONTROLLER_BUTTON_COIN\n\fdevices/other.disabled\n";
    return {
        config + board + games, devices, board,
        "\fconfig\nINCLUDE /etc/modernjvs/more\nDEFAULT_GAME rotary\n\fmore\nANALOG_DEADZONE_PLAYER_1 0.2\n"
        "WII_IR_SCALE 1.5\n\frotary\ngame\nbase\n" +
            games};
}

constexpr auto slow = Target::Pace::slow;
const Target profiles(
    "profile", run_profile, [] { return shipped("boards"); }, slow);
const Target layouts(
    "layout", run_layout, [] { return shipped("games"); }, slow);
const Target controllers(
    "controller", run_controller, [] { return shipped("controllers"); }, slow);
const Target importer("openjvs", run_openjvs, openjvs_seeds, slow);

} // namespace
} // namespace jvs::fuzz::settings_target
