// From a file's text and a device's events to the changes on a board.
#include "jvsd/input/admission.hpp"
#include "linux/input_codes.hpp"
#include "mapping/mapper.hpp"
#include "mapping/translator.hpp"
#include "profile/controller.hpp"
#include "profile/layout.hpp"
#include "profile/shipped.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"
#include "support/temporary_folder.hpp"
#include "text/text.hpp"

#include <jvs/k573/white_io.hpp>

#include <algorithm>

namespace jvs::mapping {
namespace {

using namespace std::chrono_literals;

Code code(const std::string& name) {
    const auto found = os::parse_code(name);
    REQUIRE(found);
    return found.value_or(Code{});
}

/// Its axes go from 0 to 200, and its hats from -1 to 1.
DeviceInfo device(std::string name, const std::string& codes) {
    DeviceInfo info{std::move(name)};
    for (const std::string& word : text::split(codes, ' ')) {
        info.codes.insert(code(word));
        if (word.starts_with("ABS_"))
            info.axes[code(word)] = word.starts_with("ABS_HAT") ? Travel{-1, 1} : Travel{0, 200};
    }
    add_derived_codes(info);
    return info;
}

DeviceInfo usual_pad() {
    return device("Pad",
                  "BTN_SOUTH BTN_EAST BTN_START BTN_SELECT BTN_MODE BTN_TL2 BTN_DPAD_LEFT BTN_DPAD_RIGHT "
                  "ABS_X ABS_Y ABS_Z ABS_RX ABS_RZ ABS_HAT0X");
}

const std::vector<ControllerProfile>& shipped_controllers() {
    static const auto profiles = profile::load_controllers(nullptr);
    return profiles;
}

std::vector<Board> boards() {
    return {{"generic", IoBoard(test::generic_board()).inputs(), 24}, {"white-io", k573::WhiteIo().inputs()}};
}

/// A shipped layout's name, or the lines of `[player1]`.
BoundLayout bound(const std::string& layout) {
    const test::TemporaryFolder folder;
    const bool is_text = layout.find('=') != std::string::npos;
    const std::string name = is_text ? folder.write("mine.toml", "[player1]\n" + layout).string() : layout;
    BoundLayout result =
        mapping::bind(profile::load_layout(profile::from_flag("--layout", "layout", name)), boards());
    if (!result.errors.empty())
        throw UsageError(result.errors.front());
    return result;
}

ControllerProfile own_profile(const std::string& text) {
    const test::TemporaryFolder folder;
    folder.write("mine.toml", text);
    const profile::Value setting = profile::from_flag("--controller-dir", "", folder / "");
    return profile::load_controllers(&setting).front();
}

const ControllerProfile& shipped_for(const DeviceInfo& info) {
    const ControllerProfile* profile = choose_profile(shipped_controllers(), info).profile;
    if (!profile)
        throw Error("no file matches " + info.name);
    return *profile;
}

/// Each step returns the changes as "p1.start=1 coin1+1 analog1=8000", with analog values in hex.
class Player {
public:
    explicit Player(const std::string& layout, const DeviceInfo& info = usual_pad())
        : Player(layout, info, shipped_for(info)) {}
    Player(const std::string& layout, const DeviceInfo& info, const ControllerProfile& profile)
        : translator_(profile, info, 0, 1), mapper_(bound(layout).bindings) {
        std::vector<ControlChange> controls;
        translator_.connect(controls);
        at_start = update(controls, Mapper::Cause::plugging);
    }

    /// One frame: "BTN_SOUTH=1 ABS_X=200".
    std::string operator()(const std::string& events) {
        std::vector<RawEvent> frame;
        for (const std::string& event : text::split(events, ' '))
            frame.push_back({code(text::split(event, '=')[0]), std::stoi(text::split(event, '=')[1])});
        std::vector<ControlChange> controls;
        translator_.translate(frame, controls);
        return update(controls, Mapper::Cause::player);
    }

    std::string wait(Time time) {
        now_ += time;
        return update({}, Mapper::Cause::player);
    }

    std::string unplug() {
        std::vector<ControlChange> controls;
        translator_.disconnect(controls);
        return update(controls, Mapper::Cause::plugging);
    }

    [[nodiscard]] Time next_wake() const { return mapper_.deadline().value_or(now_) - now_; }

    std::string at_start;

private:
    std::string update(const std::vector<ControlChange>& controls, Mapper::Cause cause) {
        std::vector<Change> changes;
        mapper_.update(controls, cause, now_, changes);
        std::vector<std::string> words;
        for (const Change& change : changes) {
            const bool is_wide = !change.relative && input_limit(change.destination.input.kind) > 1;
            words.push_back(destination_name(change.destination) + (change.relative ? "+" : "=") +
                            (is_wide ? text::hex(change.value, 4) : std::to_string(change.value)));
        }
        return text::join(words, " ");
    }

    Translator translator_;
    Mapper mapper_;
    Time now_ = 1000s;
};

DeviceInfo wheel(const std::string& pedals = "ABS_Y ABS_Z ABS_RZ") {
    return device("G29 Driving Force Racing Wheel", "BTN_TRIGGER BTN_TOP2 ABS_X " + pedals);
}

TEST_CASE("an axis is shaped", "[mapping]") {
    const auto [options, count, expected] = GENERATE(table<std::string, int, std::string>({
        {"invert = false", 0, "0000"},
        {"invert = false", 200, "FFFF"},
        {"invert = false", 999, "FFFF"},
        {"invert = true", 150, "4000"},
        {"dead-zone = 0.5", 175, "BFFF"},
        {"dead-zone = 0.5", 0, "0000"},
        {"curve = 2", 50, "6000"},
        {"sensitivity = 2", 125, "BFFF"},
        {"sensitivity = 2", 190, "FFFF"},
        {"range = [0x2000, 0xE000]", 150, "B000"},
        {"range = [0xE000, 0x2000]", 200, "2000"},
    }));
    Player player("x = { to = 'analog1', " + options + " }", wheel());
    CHECK(player.at_start.empty());
    CHECK(player("ABS_X=" + std::to_string(count)) == "analog1=" + expected);
    CHECK(player("ABS_X=100") == "analog1=8000");
}

TEST_CASE("a stick in its dead zone, or on either middle count, is at the centre", "[mapping]") {
    CHECK(Player("x = { to = 'analog1', dead-zone = 0.5 }", wheel())("ABS_X=149").empty());
    DeviceInfo info = wheel();
    info.axes[code("ABS_X")] = {0, 255};
    CHECK(Player("x = 'analog1'", info)("ABS_X=127").empty());
    CHECK(Player("x = 'analog1'", info)("ABS_X=128").empty());
}

TEST_CASE("hats and axes press buttons without chatter", "[mapping]") {
    Player player("stick");
    CHECK(player("ABS_HAT0X=-1") == "p1.left=1");
    CHECK(player("ABS_HAT0X=1") == "p1.left=0 p1.right=1");
    CHECK(player("ABS_Z=99").empty());
    CHECK(player("ABS_Z=101") == "p1.button7=1");
    CHECK(player("ABS_Z=97").empty());
    CHECK(player("ABS_Z=80") == "p1.button7=0");

    Player eager("left-trigger = { to = 'test', threshold = 0 }");
    CHECK(eager("ABS_Z=1") == "test=1");
    CHECK(eager("ABS_Z=0") == "test=0");
}

TEST_CASE("a switch stays on until all that press it have let go", "[mapping]") {
    Player player("dance");
    CHECK(player("BTN_DPAD_LEFT=1 BTN_DPAD_RIGHT=1") == "p1.left=1 p1.right=1");
    CHECK(player("ABS_X=0 ABS_HAT0X=-1").empty());
    CHECK(player("BTN_DPAD_LEFT=0 ABS_HAT0X=0").empty());
    CHECK(player("ABS_X=100") == "p1.left=0");
}

TEST_CASE("buttons make an axis, and share it with a stick", "[mapping]") {
    Player player("driving");
    CHECK(player.at_start == "analog2=0000 analog3=0000 analog4=0000");
    CHECK(player("BTN_DPAD_LEFT=1") == "analog1=0000");
    CHECK(player("ABS_X=103").empty());
    CHECK(player("BTN_DPAD_RIGHT=1") == "analog1=8000");
    CHECK(player("BTN_DPAD_LEFT=0") == "analog1=FFFF");
    CHECK(player("ABS_X=0") == "analog1=0000");
    CHECK(player("ABS_X=100") == "analog1=FFFF");
    CHECK(player("BTN_TL2=1 ABS_Z=50") == "analog3=4000");
}

TEST_CASE("pedals are joined and split", "[mapping]") {
    Player joined("'brake/gas' = 'analog2'", wheel());
    CHECK(joined("ABS_Z=0 ABS_RZ=200") == "analog2=FFFF");
    CHECK(joined("ABS_Z=200 ABS_RZ=100") == "analog2=4000");

    Player split("driving", wheel("ABS_Y"));
    CHECK(split("ABS_Y=0") == "analog2=FFFF");
    CHECK(split("ABS_Y=200") == "analog2=0000 analog3=FFFF");

    Player inverted("gas = { to = 'analog2', invert = true }", wheel());
    CHECK(inverted.at_start == "analog2=FFFF");
    CHECK(inverted("ABS_Z=0") == "analog2=0000");
    CHECK(inverted.unplug() == "analog2=FFFF");
}

TEST_CASE("a press is one coin and nothing else", "[mapping]") {
    const std::string layout = GENERATE("stick", "driving", "shooting", "dance", "mahjong");
    Player player(layout);
    CHECK(player("BTN_SELECT=1") == "coin1+1");
    CHECK(player("BTN_SELECT=2").empty());
    CHECK(player.wait(10s).empty());
    CHECK(player("BTN_SELECT=0").empty());
    CHECK(player("BTN_SELECT=1 BTN_SELECT=0 BTN_SELECT=1") == "coin1+1 coin1+1");
}

TEST_CASE("shift combinations", "[mapping]") {
    Player player("start = 'p1.start'\nselect = 'coin1'\nbutton1 = 'p1.button1'\n'select+start' = 'test'\n"
                  "'start+button1' = 'p1.button2'\n'select+start+button1' = 'eject1'");
    SECTION("take the last button's place for as long as it is held") {
        CHECK(player("BTN_SELECT=1").empty());
        CHECK(player("BTN_START=1") == "test=1");
        CHECK(player("BTN_SELECT=0").empty());
        CHECK(player("BTN_START=0") == "test=0");
    }
    SECTION("do not catch a button that was already down") {
        CHECK(player("BTN_SOUTH=1") == "p1.button1=1");
        CHECK(player("BTN_START=1").empty());
        CHECK(player("BTN_SOUTH=0") == "p1.button1=0");
    }
    SECTION("yield to a longer one") {
        player("BTN_SELECT=1 BTN_START=1");
        CHECK(player("BTN_SOUTH=1") == "eject1+1");
    }
    SECTION("leave a shift button its own job when it is released unused") {
        player("BTN_SELECT=1");
        CHECK(player("BTN_SELECT=0") == "coin1+1");
        player("BTN_SELECT=1");
        CHECK(player("BTN_SELECT=0") == "coin1+1");
        player("BTN_START=1");
        CHECK(player("BTN_START=0") == "p1.start=1");
        CHECK(player.wait(Mapper::shift_tap) == "p1.start=0");
    }
    SECTION("but not when it is unplugged") {
        player("BTN_SELECT=1");
        CHECK(player.unplug().empty());
    }
}

TEST_CASE("autofire keeps time, and only while it is held", "[mapping]") {
    Player player("button1 = { to = 'p1.button1', autofire = 10 }");
    CHECK(player("BTN_SOUTH=1") == "p1.button1=1");
    CHECK(player.next_wake() == 50ms);
    CHECK(player.wait(53ms) == "p1.button1=0");
    CHECK(player.next_wake() == 47ms);
    CHECK(player.wait(47ms) == "p1.button1=1");
    CHECK(player("BTN_SOUTH=0") == "p1.button1=0");
    CHECK(player.next_wake() == 0ms);
}

TEST_CASE("a gun aims, leaves the screen and reloads", "[mapping]") {
    const DeviceInfo gun = device("Pointer", "ABS_X ABS_Y BTN_LEFT BTN_RIGHT");
    Player player("shooting", gun);
    CHECK(player("ABS_X=50 ABS_Y=50") == "gun1.x=4000 analog1=4000 gun1.y=BFFF analog2=4000");
    CHECK(player("BTN_RIGHT=1") == "p1.button1=1 gun1.offscreen=1 p1.button2=1");
    CHECK(player("BTN_RIGHT=0").empty());
    CHECK(player.wait(50ms) == "p1.button1=0");
    CHECK(player.wait(30ms) == "gun1.offscreen=0 p1.button2=0");
    CHECK(player("ABS_X=0") == "gun1.offscreen=1 p1.button2=1 gun1.x=0000 analog1=0000");

    Player shifted("offscreen = 'gun1.offscreen'\nbutton1 = 'p1.button1'\n'offscreen+button1' = 'p1.button2'",
                   gun);
    CHECK(shifted("ABS_Y=200") == "gun1.offscreen=1");
    CHECK(shifted("BTN_LEFT=1") == "p1.button2=1");
}

TEST_CASE("a mouse turns an encoder without losing fractions, and aims", "[mapping]") {
    const DeviceInfo mouse = device("Mouse", "REL_X REL_Y BTN_LEFT");
    Player slow("spin1 = { to = 'rotary1', sensitivity = 0.25, invert = true }", mouse);
    CHECK(slow("REL_X=3").empty());
    CHECK(slow("REL_X=6") == "rotary1+-2");

    Player aiming("aim-x = 'gun1.x'", mouse);
    CHECK(aiming("REL_X=9000") == "gun1.x=FFFF");
    CHECK(aiming("REL_X=-750") == "gun1.x=4000");
}

TEST_CASE("a controller that leaves lets go", "[mapping]") {
    Player player("guitar");
    CHECK(player.at_start == "pad1.connected=1");
    CHECK(player("BTN_SOUTH=1") == "p1.button1=1 pad1.cross=1");
    CHECK(player.unplug() == "pad1.connected=0 p1.button1=0 pad1.cross=0");
}

TEST_CASE("a controller file calibrates, counts and speaks for other players", "[mapping]") {
    const ControllerProfile profile = own_profile("[map]\nABS_X = { to = 'x', range = [150, 50] }\n"
                                                  "MSC_RAW = 'coin'\nCODE_704 = 'p2.start'");
    Player player("stick", device("Odd", "ABS_X MSC_RAW BTN_TRIGGER_HAPPY1"), profile);
    CHECK(player("ABS_X=50") == "p1.right=1 analog1=FFFF");
    CHECK(player("MSC_RAW=3") == "coin1+1 coin1+1 coin1+1");
    CHECK(player("BTN_TRIGGER_HAPPY1=1") == "p2.start=1");
}

TEST_CASE("the usual controllers need no file", "[mapping]") {
    const auto [info, layout, events,
                expected] = GENERATE(table<DeviceInfo, std::string, std::string, std::string>({
        {device("Microsoft X-Box 360 pad", "BTN_A BTN_X"), "stick", "BTN_X=1", "p1.button3=1"},
        {device("Wireless Controller", "BTN_SOUTH BTN_WEST"), "stick", "BTN_WEST=1", "p1.button3=1"},
        {device("HID pad", "BTN_SOUTH BTN_TL2 ABS_Z"), "stick", "ABS_Z=200 BTN_TL2=1", "p1.button7=1"},
        {device("Encoder", "BTN_TRIGGER ABS_Y"), "stick", "ABS_Y=0", "p1.up=1 analog2=0000"},
        {device("Mat", "BTN_TRIGGER BTN_TOP"), "dance", "BTN_TRIGGER=1 BTN_TOP=1", "p1.left=1 p1.right=1"},
        {device("Adapter", "BTN_TRIGGER BTN_DEAD CODE_300"), "dance", "BTN_TRIGGER=1 CODE_300=1", "p1.up=1"},
        {device("Keys", "KEY_A KEY_6"), "stick", "KEY_A=1 KEY_6=1", "coin2+1 p2.button1=1"},
        {wheel(), "driving", "ABS_Y=200 ABS_Z=0 ABS_RZ=150", "analog2=FFFF analog3=4000"},
        {wheel("ABS_Y ABS_RZ"), "driving", "ABS_Y=0 ABS_RZ=200", "analog2=FFFF"},
        {device("Rim", "EV_KEY BTN_GEAR_UP ABS_WHEEL ABS_GAS"), "driving", "ABS_WHEEL=0", "analog1=0000"},
        {device("Floor", "ABS_GAS ABS_BRAKE"), "driving", "ABS_BRAKE=200", "analog3=FFFF"},
        {device("Remote", "BTN_A BTN_B BTN_1 BTN_2 KEY_UP"), "shooting", "BTN_B=1", "p1.button1=1"},
    }));
    CAPTURE(info.name);
    CHECK(Player(layout, info)(events) == expected);
}

TEST_CASE("what is not a controller is left alone", "[mapping]") {
    jvsd::ControllerSetup setup{.profiles = shipped_controllers()};
    const auto taken = [&](const DeviceInfo& info, bool at_desk = false, bool named = false) {
        return jvsd::admit(info, setup, named, at_desk).profile != nullptr;
    };
    CHECK_FALSE(taken(device("Power Button", "KEY_POWER")));
    CHECK_FALSE(taken(device("Touchpad", "ABS_X ABS_Y BTN_LEFT BTN_TOOL_FINGER")));
    CHECK_FALSE(taken(device("Motion Sensors", "ABS_X ABS_Y ABS_Z INPUT_PROP_ACCELEROMETER")));
    CHECK_FALSE(taken(device("Nintendo Wii Remote Accelerometer", "ABS_RX ABS_RY ABS_RZ")));

    DeviceInfo mirror = usual_pad();
    mirror.port = "jvsctl/player1";
    CHECK_FALSE(taken(mirror));

    const DeviceInfo keyboard = device("Keyboard", "KEY_A");
    CHECK(taken(keyboard));
    CHECK_FALSE(taken(keyboard, true));
    CHECK(taken(keyboard, true, true));
    CHECK(taken(usual_pad(), true));
    setup.profiles.push_back(own_profile("extends = 'keyboard'\nmatch.name = 'key*'"));
    CHECK(taken(keyboard, true));
    setup.detect = jvsd::ControllerSetup::Detect::files;
    CHECK(taken(keyboard));
    CHECK_FALSE(taken(usual_pad()));
}

TEST_CASE("every shipped file describes itself, and every layout's lines have a place", "[mapping]") {
    for (const ControllerProfile& profile : shipped_controllers())
        CHECK_FALSE(profile.description.empty());
    const auto names = profile::shipped_names("games");
    CHECK(names.size() >= 6);
    for (const std::string& name : names) {
        Layout layout = profile::load_layout(profile::from_flag("--layout", "layout", name));
        for (LayoutLine& line : layout.lines)
            line.optional = false;
        CHECK_FALSE(layout.description.empty());
        const std::vector<std::string> errors = mapping::bind(layout, boards()).errors;
        CAPTURE(errors);
        CHECK(errors.empty());
    }
}

TEST_CASE("a wrong layout is refused by file, line and name", "[mapping]") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"strat = 'p1.start'", "mine.toml:2: strat: there is no control 'strat'; did you mean 'start'?"},
        {"start = 'p2.strat'", "mine.toml:2: start: there is no input 'p2.strat'; did you mean 'p2.start'?"},
        {"\nx = 'analog9'", "mine.toml:3: x: there is no input 'analog9' on generic or white-io"},
        {"x = '2:analog1'", "there is no input 'analog1' on white-io"},
        {"x = '3:analog1'", "there is no device 3"},
        {"start = 'eject3'", "there is no input 'eject3'"},
        {"start = { to = 'p1.up', row = 'out25' }", "there is no output 'out25' on generic"},
        {"x = { to = 'analog1', deadzone = 0.1 }",
         "mine.toml:2: deadzone: unknown key; did you mean 'dead-zone'?"},
        {"x = { to = 'analog1', dead-zone = 20 }", "give a number from 0 to 0.99"},
        {"x = { to = 'analog1', range = [5, 5] }", "give the two ends"},
        {"x = { invert = true }", "the key 'to' is missing"},
        {"x = ''", "[] maps to nothing"},
        {"coin = { to = 'coin1', autofire = 5 }", "a press counts once on coin1"},
        {"start = 'p1.up/p1.down'", "only a stick has halves"},
        {"'x+start' = 'test'", "a combination is of 2 to 4 different buttons"},
        {"'x/y' = 'analog1'", "only buttons and pedals"},
        {"spin1 = 'p1.up'", "a spinner drives"},
        {"start = 'key'", "say which key"},
        {"[palyer2]\nx = 'analog1'", "did you mean 'player2'?"},
    }));
    const std::string& layout = text;
    CHECK_THROWS_WITH(bound(layout), contains(message));
}

TEST_CASE("a wrong controller file is refused by file, line and name", "[mapping]") {
    const auto [text, message] = GENERATE(table<std::string, std::string>({
        {"[map]\nBTN_SUOTH = 'start'",
         "mine.toml:2: BTN_SUOTH: there is no key or axis 'BTN_SUOTH'; did you mean 'BTN_SOUTH'?"},
        {"[map]\nBTN_SOUTH = 'buton1'", "did you mean 'button1'?"},
        {"[map]\nBTN_SOUTH = 'up'\nBTN_A = 'down'",
         "mine.toml:3: BTN_A: this is BTN_SOUTH, which is already mapped"},
        {"[map]\nBTN_SOUTH = 'p9.up'", "the players are p1 to p8"},
        {"[map]\nABS_X = 'spin1'", "needs something that turns"},
        {"[map]\nKEY_A = 'left/right'", "a key has no halves"},
        {"[map]\nCODE_9999 = 'up'", "there is no key or axis"},
        {"[match]\nnmae = 'Pad'", "did you mean 'name'?"},
        {"[match]", "say which devices"},
        {"", "mine.toml: the file is empty"},
        {"extends = 'mine'", "mine.toml:1: extends: the controller file 'mine' extends itself"},
        {"extends = 'gampad'", "did you mean 'gamepad'?"},
    }));
    const std::string& file = text;
    CHECK_THROWS_WITH(own_profile(file), contains(message));
}

} // namespace
} // namespace jvs::mapping
