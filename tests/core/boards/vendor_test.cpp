#include "boards/vendor.hpp"
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"
#include "text/text.hpp"

#include <numeric>
#include <random>

using namespace jvs;
using namespace jvs::test;

namespace {

constexpr auto na_jv = "namco ltd.;NA-JV;Ver4.00;JPN,Multipurpose.";
constexpr auto cyberlead = "namco ltd.;I/O CYBER LEAD;Ver1.03;JPN,LED-0100";

BoardSpec named(const char* ident) {
    BoardSpec spec = generic_board();
    spec.identity.ident = ident;
    return spec;
}

std::string ask_new(const BoardSpec& spec, std::string_view request) {
    IoBoard board(spec);
    return Rig(board).ask(request);
}

Buffer counting_page() {
    Buffer page(64);
    std::iota(page.begin(), page.end(), 0);
    return page;
}

/// With cookie 02. The page's own bytes sum to E0 and cancel out in an exclusive or.
std::string upload(unsigned plane, unsigned bank, unsigned page) {
    return "71 05 02" + text::hex(plane << 16U | bank << 8U | page, 6) + hex(counting_page()) +
           text::hex((0xE2 + plane + bank + page) & 0xFFU) + text::hex(2U ^ plane ^ bank ^ page);
}

BoardSpec type_x() {
    BoardSpec spec = generic_board();
    spec.type_x = true;
    spec.dip_switches = 0x5A;
    return spec;
}

} // namespace

TEST_CASE("each Namco command takes its own bytes and no more", "[vendor]") {
    const auto [request, reply] = GENERATE(table<std::string, std::string>({
        {"70 00", "01"},
        {"70 3F", "01"},
        {"70 01 C0 20", "01" + repeated("FF", 8)},
        {"70 02", "01 19 97 03 05 03 19 35 29"},
        {"70 03", "01 00"},
        {"70 04", "01 FF FF"},
        {"70 04 70 02", "01 FF FF 01 19 97 03 05 03 19 35 29"},
        {"70 05 05 AA BB", "01 01"},
        {"70 15 01 02", "01 01"},
        {"70 16 01 02", "01 01"},
        {"70 18 50 4C 80 08", "01 01"},
        {"70 18 50 4C 02 0E 10", "01 01"},
        {"70 18 50 4C 14 D0 3B 57 69 6E 41 72", "01 01"},
        {"70 22 01 02 03 04 05", "01"},
        {"78" + repeated("11", 14), "01"},
        {"7F" + repeated("11", 14), "01"},
    }));
    CHECK(ask_new(named(na_jv), request + " 11") == "01 " + reply + " 01 13");
}

TEST_CASE("70 18 depends on the board", "[vendor]") {
    CHECK(ask_new(named(na_jv), "70 18 50 4C 33 11 11 11") == "01 01 01");
    CHECK(ask_new(named("namco ltd.;FCA-1;Ver1.01;"), "70 18 50 4C 14 FE 11") == "01 01 FF 01 13");
}

TEST_CASE("a vendor's command that is cut short is a bad parameter", "[vendor]") {
    const auto request = GENERATE("70", "70 01 C0", "70 18 50 4C 14 D0", "70 22 01", "71 05 02", "71 02 01");
    CHECK(ask_new(named(cyberlead), request) == "01 02");
}

TEST_CASE("vendor commands go by the ident, unless the profile names them", "[vendor]") {
    CHECK(ask_new(generic_board(), "70 00") == "02");
    CHECK(ask_new(named(na_jv), "71 00") == "02");
    CHECK(ask_new(named(na_jv), "74 00") == "02");
    CHECK(ask_new(named("NAMCO LTD.;I/O PCB-1000;ver1.0;"), "70 00") == "01 01");
    CHECK(ask_new(named("KONAMI CO.,LTD.;White I/O;Ver1.0;"), "71") == "02");

    BoardSpec spec = named(na_jv);
    spec.vendor_commands = "none";
    CHECK(ask_new(spec, "70 00") == "02");
    spec.vendor_commands = "sega";
    CHECK(ask_new(spec, "74 00") == "01 01 0F");
    spec.vendor_commands = "nmaco";
    CHECK_THROWS_WITH(IoBoard(spec), contains("did you mean 'namco'"));
}

TEST_CASE("the DIP switches and the scene are in the board's memory", "[vendor]") {
    BoardSpec spec = named(cyberlead);
    spec.dip_switches = 0x19;
    IoBoard board(spec);
    Rig rig(board);
    CHECK(rig.ask("71 01 01 02 03 04 05 06 07 08 70 03") == "01 01 01 19");
    CHECK(rig.ask("70 01 C0 0E") == "01 01 FF 19 FF FF FF FF FF FF");
    CHECK(rig.ask("70 01 C3 A2") == "01 01 03 04 05 06 07 08 FF FF");
    CHECK(rig.ask("71 01 01 02 03 04 05 06 07 08 71 00 71 04 71 07") == "01 01 01 01 01");
    CHECK(rig.events == std::vector<Event>{{Event::Kind::sign}});
}

TEST_CASE("the sign knows its data once an upload has ended", "[vendor]") {
    IoBoard board(named(cyberlead));
    Rig rig(board);
    const std::string check = "71 02 01 54 45 4B 4B 45 4E 33 20";
    CHECK(rig.ask(check) == "01 01 02");
    CHECK(rig.ask("71 05 02 00 03 00" + hex(counting_page()) + "E5 01") == "01 01 41");
    CHECK(rig.ask(upload(1, 3, 0)) == "01 01 01");
    CHECK(rig.ask(upload(1, 3, 0)) == "01 01 01");
    CHECK(rig.ask("71 06 02") == "01 01 01");
    CHECK(board.sign()->pages == 2);
    CHECK(board.sign()->wrong_hashes == 0);
    CHECK(hex(board.sign_page(0, 3, 0)) == hex(counting_page()));
    CHECK(board.sign_page(0, 3, 1).empty());

    SECTION("and keeps it through a reset") {
        CHECK(rig.ask("71 08") == "01 01");
        rig.reboot();
        CHECK(rig.ask(check) == "01 01 01");
        CHECK(rig.ask("71 02 01 53 4F 55 4C 43 41 4C 20") == "01 01 02");
        CHECK(rig.ask(upload(0, 3, 0)) == "01 01 41");
        CHECK(rig.ask(check) == "01 01 02");
    }
    SECTION("but not if it was cut off") {
        rig.reboot();
        CHECK(rig.ask("71 08") == "01 01");
        CHECK(rig.ask(check) == "01 01 02");
    }
}

TEST_CASE("uploads keep to the banks of table 19", "[vendor]") {
    const auto [bank, page, usable] = GENERATE(table<unsigned, unsigned, bool>({
        {0, 0x3D, false},
        {0, 0x3E, true},
        {1, 0x27, false},
        {1, 0x28, true},
        {2, 0x17, false},
        {2, 0x18, true},
        {3, 0, true},
        {4, 0x3F, false},
        {5, 0, false},
        {6, 0, true},
        {15, 0x3F, true},
        {15, 0x40, false},
        {16, 0, false},
    }));
    IoBoard board(named(cyberlead));
    CHECK(Rig(board).ask(upload(0, bank, page)) == (usable ? "01 01 41" : "01 03"));
    CHECK(board.sign()->pages == (usable ? 1 : 0));
}

TEST_CASE("a wrong hash is reported, and refused only on request", "[vendor]") {
    BoardSpec spec = named(cyberlead);
    spec.strict_hash = GENERATE(false, true);
    IoBoard board(spec);
    Rig rig(board);
    CHECK(rig.ask("71 05 02 00 03 00" + hex(counting_page()) + "E5 00") ==
          (spec.strict_hash ? "01 01 02" : "01 01 41"));
    CHECK(rig.events.front() == Event{Event::Kind::sign_hash, 0, 0x000300});
    CHECK(board.sign_page(0, 3, 0).empty() == spec.strict_hash);
}

TEST_CASE("serial ports pass their bytes on", "[vendor]") {
    const auto [ident, request, reply] = GENERATE(table<const char*, const char*, const char*>({
        {"SEGA ENTERPRISES,LTD.;837-13844-01 I/O CNTL BD2 ;", "74 02 1B 40 11", "01 01 0F 01 13"},
        {"namco ltd.;EM Pri1-01;", "72 01 72 05 01 72 07 02 1B 40 72 03", "01 01 01 01 01 01"},
    }));
    IoBoard board(named(ident));
    Rig rig(board);
    CHECK(rig.ask(request) == reply);
    CHECK(rig.events == std::vector<Event>{{Event::Kind::serial, 1, 0x1B}, {Event::Kind::serial, 0, 0x40}});
}

TEST_CASE("the NESiCA reader adds a card's bytes to OUTPUT1", "[vendor]") {
    CHECK(ask_new(named("TAITO CORP.;RFID CTRL P.C.B.;Ver1.00;"), "32 01 80 11") ==
          "01 01" + repeated("00", 24) + " 01 13");
}

TEST_CASE("node 00 is answered only on request", "[vendor]") {
    IoBoard plain(generic_board());
    Rig silent(plain);
    CHECK(ask(silent.chain, 0, "08") == "none");

    IoBoard board(type_x());
    Rig rig(board);
    CHECK(ask(rig.chain, 0, "05 0B B8 08") == "01 01 01 00");
    CHECK(ask(rig.chain, 0, "01 01 02 03 01 04 06 00 00") == "01 01 5A 01 52 01 01 01 01 00");
    CHECK(ask(rig.chain, 0, "07 00 00") == "01 01");
    CHECK(ask(rig.chain, 0, "00") == "01 01");
    CHECK(rig.events == std::vector<Event>{{Event::Kind::watchdog, 0, 30000},
                                           {Event::Kind::watchdog, 0, 30000},
                                           {Event::Kind::watchdog, 0, 0},
                                           {Event::Kind::machine_reset}});
    CHECK(ask(rig.chain, 0, "35 01 00 01") == "02");
    CHECK(rig.ask("08") == "02");
}

TEST_CASE("a Type X answers each request once, whether or not the adapter echoes", "[vendor]") {
    const bool echoes = GENERATE(false, true);
    IoBoard board(type_x());
    Chain chain;
    chain.add(board);
    const auto exchange = [&](std::uint8_t node, std::string_view request) {
        std::string reply = ask(chain, node, request);
        if (echoes && reply != "none")
            CHECK(ask(chain, 0, reply) == "none");
        return reply;
    };
    CHECK(exchange(0xFF, "F1 01") == "01 01");
    CHECK(exchange(1, "24") == "01 01 00"); // as a request, this would restart the machine
    for (int frame = 0; frame < 6; ++frame) {
        CHECK(exchange(1, "32 01 00") == "01 01"); // and this would read the DIP switches
        CHECK(exchange(0, "01 01") == "01 01 5A");
        CHECK(exchange(0, "04") == "01 01");
        CHECK(exchange(0, "01 01") == "01 01 5A");
        CHECK(exchange(0, "08") == "01 01 00");
        CHECK(exchange(1, "5A") == "02");
    }
}

TEST_CASE("a Type X leaves late echoes and other boards' replies alone", "[vendor]") {
    IoBoard board(type_x());
    Rig rig(board);
    CHECK(rig.ask("24") == "01 01 00");
    CHECK(rig.ask("5A") == "02");
    CHECK(ask(rig.chain, 0, "01 01 00") == "none");
    CHECK(ask(rig.chain, 0, "02") == "none");

    CHECK(ask(rig.chain, 2, "24") == "none");
    CHECK(ask(rig.chain, 0, "01 01 00") == "none");
    CHECK(ask(rig.chain, 0, "01 01 13") == "none");
    CHECK(rig.chain.handle({master_node, bytes("08"), false}).empty());
    CHECK(rig.events.empty());
}

TEST_CASE("Dash is offered and taken only by boards that have it", "[vendor]") {
    BoardSpec spec = generic_board();
    IoBoard plain(spec);
    spec.identity.speeds = 0x05;
    IoBoard fast(spec);
    Rig rig(fast);
    const auto speed_after = [&](std::string_view request) {
        CHECK(ask(rig.chain, broadcast_node, request) == "none");
        return rig.chain.baud();
    };
    CHECK(rig.ask("D0") == "01 01 05");
    CHECK(speed_after("F2 01") == 115200);
    CHECK(speed_after("F2 02") == 3'000'000);
    CHECK(speed_after("F2 FF") == 3'000'000);
    CHECK(speed_after("F0 D9") == 115200);

    rig.chain.add(plain);
    rig.reboot();
    CHECK(rig.ask("D0") == "02");
    CHECK(speed_after("F2 02") == 115200);
}

TEST_CASE("any command gets a reply of the table's shape, and none allocates", "[vendor]") {
    BoardSpec spec = type_x();
    spec.vendor_commands = GENERATE(from_range(vendor_names()));
    IoBoard board(spec);
    Chain chain;
    chain.add(board);
    chain.set_address(0, 1);

    std::mt19937 random(7);
    std::size_t allocated = 0;
    for (const CommandTable table :
         {board.vendor_commands(), board.machine_commands(), standard_commands().first(24)}) {
        const bool machine = table.data() == board.machine_commands().data();
        for (const Command& row : table) {
            for (int round = 0; round < 20 && row.code != code::retransmit; ++round) {
                Buffer buffer(max_payload);
                std::ranges::generate(buffer, [&] { return static_cast<std::uint8_t>(random() % 8); });
                Writer code(buffer);
                row.code_size() == 2 ? code.u16(row.code) : code.u8(row.code);
                Bytes request = buffer;
                const Call call = take_call(request, machine ? table : board.vendor_commands());

                const std::size_t before = allocations();
                Bytes wire = chain.handle({machine ? master_node : std::uint8_t{1}, call.bytes});
                allocated += allocations() - before;

                INFO(hex(call.bytes));
                if (machine && wire.empty()) // it read like our last reply
                    continue;
                Decoder decoder;
                Bytes reply = decoder.next(wire).value().payload;
                REQUIRE(reply.front() == 1);
                reply = reply.subspan(1);
                REQUIRE(take_answer(reply, call));
                REQUIRE(reply.empty());
            }
        }
    }
    CHECK(allocated == 0);
    CHECK((!board.sign() || board.sign()->pages > 0));
}
