// The standard's commands. Sections and tables are those of its third edition.
#include "support/catch.hpp"
#include "support/rig.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>

using namespace jvs;
using namespace jvs::test;

namespace {

struct Board {
    explicit Board(const BoardSpec& spec = generic_board()) : board(spec) {}

    std::string ask(std::string_view request) { return rig.ask(request); }

    /// Sends CHAROUT, and returns the rows with a bar after each.
    std::string print(std::string_view characters) {
        REQUIRE(ask("34" + text::hex(characters.size()) + hex(text::as_bytes(characters))) == "01 01");
        std::string rows;
        for (std::size_t row = 0; row < board.features().display_rows; ++row)
            rows.append(board.display_row(row)).append("|");
        return rows;
    }

    [[nodiscard]] std::string outputs() const {
        std::string bits;
        for (std::size_t index = 0; index < board.features().outputs; ++index)
            bits += board.output(index) ? '1' : '.';
        return bits;
    }

    IoBoard board;
    Rig rig{board};
};

BoardSpec with_features(std::string_view list) {
    BoardSpec spec = generic_board();
    spec.identity.feature_list = bytes(list);
    return spec;
}

} // namespace

TEST_CASE("each switch has its bit of table 10", "[boards]") {
    const auto [name, expected] = GENERATE(table<const char*, const char*>({
        {"test", "80 00 00 00 00"},
        {"tilt1", "40 00 00 00 00"},
        {"tilt3", "10 00 00 00 00"},
        {"p1.start", "00 80 00 00 00"},
        {"p1.service", "00 40 00 00 00"},
        {"p1.up", "00 20 00 00 00"},
        {"p1.down", "00 10 00 00 00"},
        {"p1.left", "00 08 00 00 00"},
        {"p1.right", "00 04 00 00 00"},
        {"p1.button1", "00 02 00 00 00"},
        {"p1.button2", "00 01 00 00 00"},
        {"p1.button3", "00 00 80 00 00"},
        {"p1.button8", "00 00 04 00 00"},
        {"p2.start", "00 00 00 80 00"},
        {"p2.button8", "00 00 00 00 04"},
    }));
    Board io;
    io.rig.set(name, 1);
    CHECK(io.ask("20 02 02") == std::string("01 01 ") + expected);
}

TEST_CASE("a mahjong panel's switches reach the fourth byte", "[boards]") {
    Board io(with_features("01011B00 00"));
    io.rig.set("p1.button15", 1); // Chi, in table 12
    io.rig.set("p1.button21", 1); // Flip Flop
    CHECK(io.ask("20 01 04") == "01 01 00 00 00 08 20");
    CHECK_FALSE(io.board.set(parse_input("p1.button22").value(), 1));
}

TEST_CASE("a host may read fewer or more switches than there are", "[boards]") {
    Board io;
    io.rig.set("p1.button3", 1);
    io.rig.set("p2.start", 1);
    CHECK(io.ask("20 02 01") == "01 01 00 00 80");
    CHECK(io.ask("20 03 03") == "01 01 00 00 80 00 80 00 00 00 00 00");
}

TEST_CASE("a tap shows in one poll, but not after a reset", "[boards]") {
    Board io;
    const auto tap = [&] {
        for (const std::uint32_t value : {1U, 0U})
            for (const char* name : {"test", "p1.start", "misc1", "key"})
                io.rig.set(name, value);
    };
    tap();
    CHECK(io.ask("20 01 01 26 01 24") == "01 01 80 80 01 80 01 01");
    CHECK(io.ask("20 01 01 26 01 24") == "01 01 00 00 01 00 01 00");
    tap();
    io.rig.reboot();
    CHECK(io.ask("20 01 01 26 01 24") == "01 01 00 00 01 00 01 00");
}

TEST_CASE("misc. switches start at the top bit, and a key code may have shift", "[boards]") {
    Board io;
    io.rig.set("misc2", 1);
    io.rig.set("misc9", 1);
    io.rig.set("key", 0xB1);
    CHECK(io.ask("26 03 24 24") == "01 01 40 80 00 01 B1 01 B1");
}

TEST_CASE("a coin slot has two bits of condition and fourteen of count", "[boards]") {
    Board io;
    io.rig.set("coin1", 0x1234);
    const auto [condition, expected] =
        GENERATE(table<std::uint32_t, const char*>({{0, "12 34"}, {1, "52 34"}, {2, "92 34"}, {3, "D2 34"}}));
    io.rig.set("coin1.condition", condition);
    CHECK(io.ask("21 01") == std::string("01 01 ") + expected);
    io.rig.reboot();
    CHECK(io.ask("21 01") == std::string("01 01 ") + expected);
}

TEST_CASE("card slots follow the coin slots", "[boards]") {
    Board io;
    CHECK(io.ask("35 03 01 02 30 03 00 01 21 04") == "01 01 01 01 00 00 00 00 01 01 00 00");
    CHECK(io.rig.events ==
          std::vector<Event>{{Event::Kind::coins, 2, 0x102}, {Event::Kind::coins, 2, 0x101}});
    CHECK(io.ask("35 04 00 01 35 00 00 01 30 00 00 01") == "01 03 03 03");
}

TEST_CASE("coin slots can count from 0", "[boards]") {
    BoardSpec spec = with_features("02020000 00");
    spec.first_coin_slot = 0;
    CHECK(Board(spec).ask("35 00 00 05 35 01 00 07 30 00 00 01 35 02 00 01 21 02") ==
          "01 01 01 01 03 01 00 04 00 07");
}

TEST_CASE("analog values keep their top bits, as in table 15", "[boards]") {
    BoardSpec spec = with_features("03020A00 00");
    Board left(spec);
    left.rig.set("analog1", 0xFFFF);
    CHECK(left.ask("22 03") == "01 01 FF C0 80 00 00 00");

    spec.analog_alignment = Alignment::right;
    Board right(spec);
    right.rig.set("analog1", 0xFFFF);
    CHECK(right.ask("22 02") == "01 01 03 FF 02 00");
}

TEST_CASE("reading an encoder does not clear it", "[boards]") {
    Board io;
    io.rig.set("rotary2", 0xFFFE);
    CHECK(io.ask("23 02 23 02") == "01 01 00 00 FF FE 01 00 00 FF FE");
}

TEST_CASE("a screen position is chosen by its number", "[boards]") {
    Board io;
    io.rig.set("gun2.x", 0xFFFF);
    io.rig.set("gun2.y", 0x0102);
    CHECK(io.ask("25 02") == "01 01 FF FF 01 02");
    CHECK(io.ask("25 00 25 03 25 01") == "01 02 02 01 80 00 80 00");
}

TEST_CASE("a gun's range, direction and off-screen value are the profile's", "[boards]") {
    BoardSpec spec = with_features("06101001 00");
    spec.gun_x_range = {91, 824};
    spec.gun_y_range = {285, 38};
    spec.gun_offscreen = 0xFFFF;
    Board io(spec);
    io.rig.set("gun1.x", 0);
    io.rig.set("gun1.y", 0);
    CHECK(io.ask("25 01") == "01 01 00 5B 01 1D");
    io.rig.set("gun1.x", 0xFFFF);
    io.rig.set("gun1.y", 0xFFFF);
    CHECK(io.ask("25 01") == "01 01 03 38 00 26");
    io.rig.set("gun1.offscreen", 1);
    CHECK(io.ask("25 01") == "01 01 FF FF FF FF");
}

TEST_CASE("a gun of fewer bits is aligned as the profile says", "[boards]") {
    BoardSpec spec = with_features("060A0801 00");
    CHECK(Board(spec).ask("25 01") == "01 01 80 00 80 00");
    spec.gun_alignment = Alignment::right;
    CHECK(Board(spec).ask("25 01") == "01 01 02 00 00 80");
}

TEST_CASE("a hopper has a status and 24 bits of medals", "[boards]") {
    Board io;
    io.rig.set("hopper2.status", 0x60);
    CHECK(io.ask("31 02 FF FF 31 02 00 03 2E 02 2E 01") == "01 01 01 01 60 01 00 02 01 00 00 00 00");
    io.rig.set("hopper1", 0xFFFFFE);
    CHECK(io.ask("31 01 00 05 2E 01") == "01 01 01 00 FF FF FF");
    CHECK(io.ask("36 02 FF FF 36 02 00 09 2E 02") == "01 01 01 01 60 00 00 00");
    CHECK(io.ask("2E 00 2E 03 31 03 00 01 36 00 00 01") == "01 02 02 03 03");
}

TEST_CASE("the three output commands reach the same drivers", "[boards]") {
    Board io;
    CHECK(io.ask("32 02 18 4A") == "01 01");
    CHECK(io.outputs() == "...11....1..1.1.........");
    CHECK(io.ask("37 03 18 32 01 80") == "01 01 01");
    CHECK(io.outputs() == "1........1..1.1....11...");
    CHECK(io.ask("38 01 00 38 03 01 38 18 02 38 0A 02") == "01 01 01 01 01");
    CHECK(io.outputs() == "..1.........1.1....11..1");
    CHECK(io.ask("37 00 FF 37 04 FF 38 00 01 38 19 01 38 01 03") == "01 03 03 03 03 03");
    CHECK(io.outputs() == "..1.........1.1....11..1");
}

TEST_CASE("outputs are announced when they change, and a reset turns them off", "[boards]") {
    Board io;
    CHECK(io.ask("32 01 40 32 04 40 00 00 FF 33 02 18 01 00 00") == "01 01 01 01");
    CHECK(io.rig.events ==
          std::vector<Event>{{Event::Kind::output, 1, 1}, {Event::Kind::analog_output, 0, 0x1801}});
    io.print("A");
    io.rig.reboot();
    CHECK_FALSE(io.board.output(1));
    CHECK(io.board.analog_output(0) == 0);
    CHECK(io.board.display_row(0) == std::string(16, ' '));
}

TEST_CASE("the display follows the control codes of table 18", "[boards]") {
    const auto [written, shown] = GENERATE(table<const char*, const char*>({
        {"AB", "AB  |    |"},
        {"ABC\rX", "XBC |    |"},
        {"AB\nX", "AB  |  X |"},
        {"AB\r\nX", "AB  |X   |"},
        {"AB\r\nCD\fX", "X   |    |"},
        {"AB\bX", "AX  |    |"},
        {"\b\bA", "A   |    |"},
        {"ABCD\bX", "ABCX|    |"},
        {"ABCDE", "ABCD|E   |"},
        {"ABCD\r\nE", "ABCD|E   |"},
        {"ABCD\nEFGH", "ABCD|EFGH|"},
        {"A\r\nB\r\nC", "B   |C   |"},
        {"A\x1B\aB", "AB  |    |"},
    }));
    CHECK(Board(with_features("14040202 00")).print(written) == shown);
}

TEST_CASE("a kanji is never split", "[boards]") {
    Board io(with_features("14040204 00"));
    io.print("ABC\x8A"); // the first half of U+6F22
    CHECK(io.print("\xBF") == "ABC |\x8A\xBF  |");
    CHECK(io.print("\bXY") == "ABC |XY  |");
}

TEST_CASE("an ident has at most 100 characters", "[boards]") {
    CHECK(Board(BoardSpec{{std::string(100, 'A')}}).ask("10") == "01 01" + repeated("41", 100) + " 00");
    CHECK_THROWS_AS(IoBoard(BoardSpec{{std::string(101, 'A')}}), UsageError);
}
