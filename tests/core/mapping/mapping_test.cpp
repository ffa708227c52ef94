#include "mapping/matrix.hpp"
#include "mapping/seats.hpp"
#include "mapping/sight.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"

#include <random>

namespace jvs::mapping {
namespace {

constexpr Code key(std::uint16_t number) {
    return {Code::Type::key, number};
}

DeviceInfo pad(std::string name, std::string port, std::string serial = "") {
    return {std::move(name), "1234:5678", std::move(serial), std::move(port), {key(0x130)}};
}

DeviceInfo wii_camera(std::string serial) {
    DeviceInfo camera{"Nintendo Wii Remote IR", "057e:0306", std::move(serial)};
    for (std::uint16_t number = 0x10; number < 0x18; ++number) {
        camera.codes.insert({Code::Type::absolute, number});
        camera.axes[{Code::Type::absolute, number}] = {0, number % 2 == 0 ? 1023 : 767};
    }
    add_derived_codes(camera);
    return camera;
}

struct Room {
    /// The player, from 1.
    std::size_t plug(const DeviceInfo& device, const ControllerProfile& profile = {}) {
        const Seats::Seat seat = seats.take(device, profile, players).value_or(Seats::Seat{0, 99});
        tickets[device.name + device.port + device.serial] = seat.ticket;
        return seat.player + 1;
    }
    void unplug(const DeviceInfo& device) {
        seats.leave(tickets.at(device.name + device.port + device.serial));
    }

    std::size_t players = 2;
    Seats seats;
    std::map<std::string, Seats::Ticket> tickets;
};

TEST_CASE("controllers come back as the same players", "[mapping]") {
    Room room;
    DeviceInfo first = pad("Pad", "usb-1/input0");
    DeviceInfo second = pad("Pad", "usb-2/input0");
    SECTION("two of a model, told by their ports") {}
    SECTION("two of a model, told by their addresses") {
        first = pad("Pad", "radio", "aa:01");
        second = pad("Pad", "radio", "aa:02");
    }
    CHECK(room.plug(first) == 1);
    CHECK(room.plug(second) == 2);
    room.unplug(first);
    room.unplug(second);
    CHECK(room.plug(second) == 2);
    CHECK(room.plug(first) == 1);
}

TEST_CASE("a place is kept for its controller while the game has another", "[mapping]") {
    Room room;
    room.plug(pad("Red", "usb-1/input0"));
    room.unplug(pad("Red", "usb-1/input0"));
    CHECK(room.plug(pad("Blue", "usb-1/input0")) == 2);
    SECTION("in whichever port it comes back") {
        CHECK(room.plug(pad("Red", "usb-4/input0")) == 1);
    }
    SECTION("and no longer") {
        CHECK(room.plug(pad("Green", "usb-3/input0")) == 1);
        CHECK(room.plug(pad("Red", "usb-4/input0")) == 3);
    }
}

TEST_CASE("the parts of a controller are one player, and the halves of an adapter two", "[mapping]") {
    Room room;
    SECTION("a gun's pointer and buttons") {
        DeviceInfo buttons = pad("Gun", "usb-1/input1");
        buttons.codes = {key(0x120)};
        CHECK(room.plug(pad("Gun", "usb-1/input0")) == 1);
        CHECK(room.plug(pad("Gun", "usb-2/input0")) == 2);
        CHECK(room.plug(buttons) == 1);
    }
    SECTION("two Wii Remotes") {
        CHECK(room.plug({"Nintendo Wii Remote", "057e:0306", "aa:01", "", {key(0x130)}}) == 1);
        CHECK(room.plug(wii_camera("aa:02")) == 2);
        CHECK(room.plug(wii_camera("aa:01")) == 1);
    }
    SECTION("a twin adapter") {
        CHECK(room.plug(pad("Twin", "usb-1/input0")) == 1);
        CHECK(room.plug(pad("Twin", "usb-1/input0")) == 2);
    }
}

TEST_CASE("companions use up no player, and fixed players are passed over", "[mapping]") {
    Room room;
    const ControllerProfile mouse{.name = "mouse", .companion = true};
    CHECK(room.plug(pad("Mouse", "usb-1/input0"), mouse) == 1);
    CHECK(room.plug(pad("Mouse", "usb-2/input0"), mouse) == 2);
    CHECK(room.plug(pad("Pad", "usb-3/input0")) == 1);
    CHECK(room.plug(pad("Stick", "usb-4/input0"), {.player = 1}) == 2);
    CHECK(room.plug(pad("Pad", "usb-5/input0")) == 3);
}

TEST_CASE("patterns", "[mapping]") {
    CHECK(fits_pattern("sony-playstation-r-3-controller", "Sony PLAYSTATION(R)3 Controller"));
    CHECK(fits_pattern("*[pasori]", "FeliCa S320 [PaSoRi]"));
    CHECK(fits_pattern("046d:*", "046d:c24f"));
    CHECK(fits_pattern("*a*b*", "cab"));
    CHECK_FALSE(fits_pattern("ab*ba", "aba"));
    CHECK_FALSE(fits_pattern("pad", "pad 2"));
}

TEST_CASE("a Wii Remote points where its two lights say", "[mapping]") {
    // What the derived codes read after the dots at these places, and two that are not seen.
    const auto look = [](std::array<std::int32_t, 4> dots, double scale = 1) {
        std::vector<RawEvent> frame;
        for (std::uint16_t axis = 0; axis < 8; ++axis)
            frame.push_back({{Code::Type::absolute, static_cast<std::uint16_t>(0x10 + axis)},
                             axis < 4 ? dots[axis] : 1023});
        Sight(wii_camera(""), scale).extend(frame);
        std::vector<std::int32_t> derived;
        for (const RawEvent& event : std::span(frame).subspan(8))
            derived.push_back(event.value);
        return derived;
    };
    using Values = std::vector<std::int32_t>;
    CHECK(look({412, 384, 612, 384}) == Values{0, 0, 0});
    CHECK(look({356, 576, 156, 576}) == Values{0x4000, 0x4000, 0});
    CHECK(look({284, 384, 484, 384}, 2) == Values{0x4000, 0, 0});
    // Dots 80 either side of a point 160 to the left, with the remote rolled by the 3-4-5 angle.
    CHECK(look({320, 240, 448, 336}) == Values{0x8000 * 160 / 512, 0, 0});
    CHECK(look({412, 384, 1023, 1023}) == Values{1});
    CHECK(look({50, 384, 150, 384}, 2) == Values{1});
}

/// Keys on `p1.start` (0x80) and `p1.up` (0x20) in the rows of `out2` (0x40) and `out3` (0x20).
struct Panel final : Observer {
    Panel() { board.set_observer(this); }
    void on_event(const Event& event) override { matrix.on_event(event); }
    std::string scan(const std::string& row) { return rig.ask("32 01 " + row + " 20 01 01").substr(9); }

    IoBoard board{test::generic_board()};
    test::Rig rig{board};
    std::vector<Destination> keys{{0, {Input::Kind::player_switch, 0, 0}, false, 2},
                                  {0, {Input::Kind::player_switch, 0, 2}, false, 2},
                                  {0, {Input::Kind::player_switch, 0, 0}, false, 4},
                                  {0, {Input::Kind::player_switch, 0, 2}, false, 4}};
    Matrix matrix{board, keys};
};

TEST_CASE("a matrix keeps the taps of other switches, and does not allocate", "[mapping]") {
    Panel panel;
    panel.scan("40");
    const std::size_t allocations = test::allocations();
    panel.matrix.set(panel.keys[0], true);
    panel.matrix.on_event({Event::Kind::output, 1, 1});
    CHECK(test::allocations() == allocations);
    for (const char* name : {"test", "p1.service"}) {
        panel.rig.set(name, 1);
        panel.rig.set(name, 0);
    }
    CHECK(panel.scan("20") == "80 40");
    CHECK(panel.scan("20") == "00 00");
    CHECK(panel.scan("40") == "00 80");
}

TEST_CASE("a matrix shows each press in its own row, and in no other", "[mapping]") {
    Panel panel;
    std::mt19937 random(5);
    std::array<bool, 4> held{};
    std::array<bool, 4> unseen{};
    for (int step = 0; step < 2000; ++step) {
        const std::size_t choice = random() % 7;
        if (choice < 4) {
            held[choice] = !held[choice];
            unseen[choice] |= held[choice];
            panel.matrix.set(panel.keys[choice], held[choice]);
        } else if (choice == 4) {
            panel.rig.ask(random() % 2 == 0 ? "32 01 40" : "32 01 20");
        } else {
            const std::size_t first = choice == 5 ? 0 : 2;
            const std::uint8_t byte = test::bytes(panel.scan(first == 0 ? "40" : "20")).at(1);
            for (const std::size_t index : {first, first + 1}) {
                const bool shown = (byte & (index == first ? 0x80 : 0x20)) != 0;
                REQUIRE(shown == (held[index] || unseen[index]));
                unseen[index] = false;
            }
        }
    }
}

} // namespace
} // namespace jvs::mapping
