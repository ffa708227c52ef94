// The folder here was written for this test, in OpenJVS's formats.
#include "profile/openjvs/import.hpp"

#include "profile/board.hpp"
#include "profile/controller.hpp"
#include "profile/layout.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"
#include "support/temporary_folder.hpp"
#include "text/text.hpp"

#include <random>

using namespace jvs;
using namespace jvs::profile;
using openjvs::Files;
using openjvs::Flavour;

namespace {

const Files cabinet{
    {"config", "# Mine\nEMULATE panel\nDEFAULT_GAME race\nSENSE_LINE_TYPE 2\nINCLUDE /etc/openjvs/local\n"},
    {"local", "DEVICE_PATH /dev/ttyAMA0\nSENSE_LINE_PIN 17\n DEBUG_MODE 1"},
    {"rotary", "generic\nrace\n"},
    {"ios/panel",
     "DISPLAY_NAME My #1 panel\nNAME ACME;Panel ;1; \nCOMMAND_VERSION 19\nJVS_VERSION 48\nPLAYERS 2\n"
     "SWITCHES 13 # no more\nCOINS 2\nGUN_CHANNELS 1\nGUN_X_BITS 10\nGUN_Y_BITS 8\nRIGHT_ALIGN_BITS 1\n"},
    {"ios/ball", "NAME ACME;Ball\nROTARY_CHANNELS 2\n"},
    {"games/generic", "CONTROLLER_BUTTON_A CONTROLLER_1 BUTTON_1 PLAYER_1\n"
                      "CONTROLLER_BUTTON_COIN CONTROLLER_2 COIN PLAYER_2\n"
                      "CONTROLLER_BUTTON_TILT CONTROLLER_1 BUTTON_TILT_2 SYSTEM\n"},
    {"games/race", "INCLUDE generic\nCONTROLLER_BUTTON_A CONTROLLER_1 BUTTON_UP PLAYER_2 BUTTON_10\n"
                   "CONTROLLER_ANALOGUE_Y CONTROLLER_1 ANALOGUE_2 REVERSE\n"
                   "DIGITAL CONTROLLER_ANALOGUE_L CONTROLLER_1 BUTTON_2 PLAYER_1\n"},
    {"games/golf",
     "INCLUDE generic\nEMULATE_SECOND ball\nSECONDARY CONTROLLER_ROTARY_Y CONTROLLER_1 ROTARY_2\n"},
    {"devices/base", "BTN_A CONTROLLER_BUTTON_B\nCODE_704 CONTROLLER_BUTTON_LEFT_BUMPER\n"},
    {"devices/acme-pad",
     "KEY_Q CONTROLLER_BUTTON_TEST\nINCLUDE base\nPLAYER 2\nBTN_SOUTH CONTROLLER_BUTTON_A\n"
     "ABS_Z CONTROLLER_ANALOGUE_L SENSITIVITY 1.5\nABS_Y CONTROLLER_ANALOGUE_Y REVERSE\n"
     "ABS_RX CONTROLLER_BUTTON_LEFT CONTROLLER_BUTTON_RIGHT\nMSC_RAW CONTROLLER_BUTTON_COIN\n"},
    {"devices/generic-mouse", "REL_X CONTROLLER_ROTARY_X SENSITIVITY 2\n"},
    {"devices/nintendo-wii-remote", "ABS_X CONTROLLER_ANALOGUE_X\nKEY_O CONTROLLER_BUTTON_B\n"},
    {"devices/power-button.disabled", ""},
};

openjvs::Import convert_with(const Files& changes, Flavour flavour = Flavour::openjvs) {
    Files files = changes;
    files.insert(cabinet.begin(), cabinet.end());
    return openjvs::convert(files, flavour);
}

/// Our files on disk, each loaded as jvsd would.
struct Loaded {
    explicit Loaded(const Files& files) {
        for (const char* name : {"boards", "games", "controllers"})
            std::filesystem::create_directory(folder / name);
        for (const auto& file : files)
            folder.write(file.first, file.second);
        const Value controller_folder = setting("controllers");
        controllers = load_controllers(&controller_folder);
        for (const auto& file : files) {
            if (file.first.starts_with("boards/"))
                boards[file.first] = load_board(setting(file.first));
            else if (file.first.starts_with("games/"))
                static_cast<void>(load_layout(setting(file.first)));
            else if (file.first.starts_with("jvsd"))
                static_cast<void>(load_toml(folder / file.first).require("port"));
        }
    }

    [[nodiscard]] Value setting(const std::string& path) const {
        return from_flag("test", "", folder / path);
    }

    test::TemporaryFolder folder;
    std::vector<mapping::ControllerProfile> controllers;
    std::map<std::string, BoardProfile> boards;
};

void check_lines(const std::string& toml, std::initializer_list<const char*> lines) {
    for (const char* line : lines)
        CHECK_THAT("\n" + toml, contains(std::string("\n") + line + "\n"));
}

} // namespace

TEST_CASE("a folder is carried over whole", "[openjvs]") {
    const auto result = convert_with({});
    const Files& ours = result.files;
    CHECK(result.warnings.empty());

    const BoardProfile board = Loaded(ours).boards.at("boards/panel.toml");
    CHECK(board.description == "My #1 panel");
    CHECK(board.spec.identity ==
          Identity{"ACME;Panel ;1; ", 0x13, 0x30, 0, test::bytes("01020D00 02020000 060A0801 00")});
    CHECK(board.spec.gun_alignment == Alignment::right);

    check_lines(ours.at("jvsd.toml"), {R"(port = "/dev/ttyAMA0")", R"(sense = "gpio:17,transistor")",
                                       R"(device = ["boards/panel.toml"])", R"(layout = "race")"});
    CHECK_THAT(ours.at("jvsd.toml"), !contains("debug") && !contains("dead-zone"));
    check_lines(ours.at("games/generic.toml"), {"tilt = \"tilt2\"", "[player2]\ncoin = \"coin2\""});
    check_lines(ours.at("games/race.toml"),
                {R"(extends = "generic")", R"(button1 = ["p2.up", "p2.button10"])",
                 R"(y = [{ to = "analog2", invert = true }, "gun1.y"])",
                 R"(right-trigger = { to = "p1.button2", threshold = 0 })"});
    check_lines(ours.at("controllers/acme-pad.toml"),
                {R"(match = { name = "acme-pad" })", "player = 2", R"(BTN_SOUTH = "button1")",
                 R"(BTN_TRIGGER_HAPPY1 = "left-bumper")",
                 R"(ABS_Z = { to = "right-trigger", sensitivity = 1.5 })",
                 R"(ABS_Y = { to = "y", invert = true })", R"(ABS_RX = { to = "left/right", threshold = 1 })",
                 R"(MSC_RAW = "coin")"});
    CHECK_THAT(ours.at("controllers/acme-pad.toml"), !contains("KEY_Q"));
    check_lines(ours.at("controllers/generic-mouse.toml"), {R"(REL_X = "spin1")"});
    check_lines(ours.at("controllers/nintendo-wii-remote.toml"),
                {R"(IR_X = "x")", R"(OFFSCREEN = ["offscreen", "button2"])"});
    check_lines(ours.at("controllers/power-button.disabled.toml"),
                {R"(match = { name = "power-button" })", "ignore = true"});
}

TEST_CASE("the second board gets the address that it had", "[openjvs]") {
    const Files open = convert_with({}).files;
    check_lines(open.at("jvsd-golf.toml"), {R"(device = ["boards/panel.toml", "boards/ball.toml"])"});
    check_lines(open.at("games/golf.toml"), {R"(spin2 = "2:rotary2")", R"(button1 = "1:p1.button1")"});

    const Files modern = convert_with({}, Flavour::modernjvs).files;
    check_lines(modern.at("jvsd-golf.toml"), {R"(device = ["boards/ball.toml", "boards/panel.toml"])"});
    check_lines(modern.at("games/golf.toml"), {R"(spin2 = "1:rotary2")", R"(button1 = "2:p1.button1")"});
}

TEST_CASE("ModernJVS's settings and the HAT's switch are carried over", "[openjvs]") {
    const Files theirs{{"config", "ANALOG_DEADZONE_PLAYER_2 0.05\nWII_IR_SCALE "
                                  "1.5\nAUTO_CONTROLLER_DETECTION 0\nDEFAULT_GAME rotary"}};
    CHECK(openjvs::guess_flavour(theirs, "backup") == Flavour::modernjvs);
    CHECK(openjvs::guess_flavour(cabinet, "backup") == Flavour::openjvs);
    const Files ours = convert_with(theirs, Flavour::modernjvs).files;
    check_lines(ours.at("jvsd.toml"),
                {"dead-zone = [0.4, 0.1, 0.4, 0.4]", R"(sense = "gpio:26")", R"(detect = "files")",
                 "layout-choice = [\n    \"generic\",\n    \"race\",\n]"});
    check_lines(ours.at("controllers/nintendo-wii-remote.toml"), {"ir-scale = 1.5"});
    CHECK_THAT(ours.at("controllers/generic-mouse.toml"), !contains("match"));
}

TEST_CASE("their files read the same however they were saved", "[openjvs]") {
    Files windows;
    for (const auto& [path, contents] : cabinet) {
        std::string& saved = windows[path] = "\xFF\xFE";
        for (const char letter :
             path.starts_with("ios/") || path == "local" ? contents : text::lower(contents))
            saved += letter == '\n' ? std::string("\r\0\n\0", 4) : std::string{letter, '\0'};
    }
    windows["games/.race.swp"] = windows["games/race~"] = "rubbish";
    CHECK(openjvs::convert(windows, Flavour::openjvs).files == convert_with({}).files);
}

TEST_CASE("what cannot be carried over is named by file and line", "[openjvs]") {
    const auto [file, line, message] = GENERATE(table<std::string, std::string, const char*>({
        {"config", "SENSE_LINE_TYP 1", "did you mean 'SENSE_LINE_TYPE'?"},
        {"config", "SENSE_LINE_TYPE 3", "'3' is not a number from 0 to 2"},
        {"config", "EMULATE pannel", "ios/pannel; did you mean 'panel'?"},
        {"config", "INCLUDE /etc/elsewhere", "is not in the folder"},
        {"config", "INCLUDE /etc/openjvs/config", "'config' includes itself"},
        {"ios/new", "NAME " + std::string(101, 'x'), "at most 100 characters"},
        {"games/new", "INCLUDE new", "'new' includes itself"},
        {"games/new", "CONTROLLER_COIN CONTROLLER_1 COIN PLAYER_1", "did you mean 'CONTROLLER_BUTTON_COIN'?"},
        {"games/new", "CONTROLLER_BUTTON_A CONTROLLER_1 BUTTON_1", "a player is missing"},
        {"games/new", "CONTROLLER_BUTTON_A CONTROLLER_1 COIN SYSTEM", "COIN belongs to a player"},
        {"games/new", "DIGITAL CONTROLLER_ANALOGUE_X CONTROLLER_1 BUTTON_1 PLAYER_1", "past its centre"},
        {"devices/new", "ABS_HAY0X CONTROLLER_BUTTON_UP CONTROLLER_BUTTON_DOWN", "did you mean 'ABS_HAT0X'?"},
        {"devices/new", std::string("MSC_RAW") + '\0' + " CONTROLLER_BUTTON_COIN", "is not a key or an axis"},
        {"devices/new", "KEY_A CONTROLLER_ANALOGUE_X", "KEY_A cannot drive"},
        {"devices/new", "ABS_X CONTROLLER_ANALOGUE_X SENSITIVITY 2", "from where the axis rests"},
        {"rotary", "nothing", "games/nothing"},
    }));
    const auto result = convert_with({{file, "\n" + line}});
    REQUIRE(result.warnings.size() == 1);
    CHECK(result.warnings[0].file == file);
    CHECK(result.warnings[0].line == 2);
    CHECK_THAT(result.warnings[0].message, contains(message));
}

TEST_CASE("a folder of nonsense is refused", "[openjvs]") {
    std::string nonsense;
    for (std::size_t line = 0; line <= openjvs::max_warnings; ++line)
        nonsense += "?\n";
    CHECK_THROWS_WITH(convert_with({{"config", nonsense}}), contains("more than 1000 lines"));
}

TEST_CASE("whatever is imported, jvsd loads", "[openjvs]") {
    std::vector<std::string> words{"\n",  "\"",  "\\",  "\x1B", "\xFF",      "-1",
                                   "255", "nan", "1e9", "IR_X", "OFFSCREEN", "race"};
    for (const auto& file : cabinet)
        for (const std::string& line : text::split(file.second, '\n'))
            for (const std::string& word : text::split(line, ' '))
                words.push_back(word);

    std::mt19937 random(5);
    for (int round = 0; round < 25; ++round) {
        Files theirs;
        for (const auto& file : cabinet)
            for (const std::string& line : text::split(file.second, '\n')) {
                std::vector<std::string> parts = text::split(line, ' ');
                if (random() % 3 == 0)
                    parts[random() % parts.size()] = words[random() % words.size()];
                theirs[file.first] += text::join(parts, " ") + "\n";
            }
        CHECK_NOTHROW(Loaded(openjvs::convert(theirs, Flavour::openjvs).files));
    }
}
