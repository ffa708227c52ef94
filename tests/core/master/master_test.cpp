#include "support/catch.hpp"

#include "core/master/scripted_bus.hpp"
#include "master/polled_board.hpp"
#include "support/soak.hpp"

#include <map>

using namespace jvs;
using namespace jvs::test;
using namespace std::chrono_literals;

namespace {

using Fate = ScriptedBus::Fate;
using Outcome = Reply::Outcome;
using Packets = std::vector<std::string>;

constexpr Input first_slot{Input::Kind::coins};

BoardSpec named(const std::string& ident, std::uint8_t speeds = 0) {
    BoardSpec spec = generic_board();
    spec.identity.ident = ident;
    spec.identity.speeds = speeds;
    spec.identity.comm_version = speeds != 0 ? 0x20 : 0x10;
    return spec;
}

std::string idents(const std::vector<NodeInfo>& nodes) {
    std::string text;
    for (const NodeInfo& node : nodes)
        text += std::to_string(node.address) + node.identity.ident;
    return text;
}

/// One enumerated board with five coins in it.
struct OneBoard {
    explicit OneBoard(const BoardSpec& spec = generic_board()) : board(bus.add(spec)) {
        board.set(first_slot, 5);
        node = master.enumerate().at(0);
        bus.sent.clear();
    }

    Reply ask(std::string_view request, std::deque<Fate> fates = {}) {
        bus.sent.clear();
        bus.fates = std::move(fates);
        return master.transact(1, bytes(request));
    }

    [[nodiscard]] std::uint32_t coins() const { return board.get(first_slot).value(); }

    ScriptedBus bus;
    IoBoard& board;
    Master master{bus};
    NodeInfo node;
};

using Values = std::map<std::string, std::uint32_t>;

/// The inputs that a poll finds changed, leaving out those first seen at 0.
Values poll(PolledBoard& board, Master& master) {
    std::vector<PolledBoard::Change> changes;
    REQUIRE(board.poll(master, changes));
    Values values;
    for (const auto& change : changes)
        if (change.before || change.value != 0)
            values[input_name(change.input)] = change.value;
    return values;
}

} // namespace

TEST_CASE("enumeration is two resets, then addresses until sense falls", "[master]") {
    ScriptedBus bus;
    bus.add();
    const auto nodes = Master(bus).enumerate();
    REQUIRE(nodes.size() == 1);
    CHECK(nodes[0].identity == generic_board().identity);
    CHECK(bus.sent ==
          Packets{"FF: F0 D9", "FF: F0 D9", "FF: F1 01", "01: 10", "01: 11", "01: 12", "01: 13", "01: 14"});
    CHECK(bus.shortest_gap >= 100us);
}

TEST_CASE("the farthest board is node 1, whatever sense and the adapter do", "[master]") {
    ScriptedBus bus;
    bus.stuck_sense = GENERATE(as<std::optional<Sense>>{}, std::nullopt, Sense::absent, Sense::unaddressed,
                               Sense::addressed);
    bus.echo = GENERATE(false, true);
    for (const char* ident : {"near", "middle", "far"})
        bus.add(named(ident));
    CHECK(idents(Master(bus).enumerate()) == "1far2middle3near");
}

TEST_CASE("enumeration survives any one fault", "[master]") {
    for (int packet = 0; packet < 24; ++packet) {
        for (int fate = 1; fate < ScriptedBus::fate_count; ++fate) {
            for (const bool has_sense : {false, true}) {
                ScriptedBus bus;
                for (const char* ident : {"near", "middle", "far"})
                    bus.add(named(ident));
                bus.stuck_sense = has_sense ? std::nullopt : std::optional(Sense::absent);
                bus.fates.resize(packet, Fate::fine);
                bus.fates.push_back(static_cast<Fate>(fate));
                CAPTURE(packet, fate, has_sense);
                const auto nodes = Master(bus).enumerate();
                REQUIRE(idents(nodes) == "1far2middle3near");
                REQUIRE(nodes[0].identity == named("far").identity);
            }
        }
    }
}

TEST_CASE("enumeration stops at 31 boards, and soon on an empty bus", "[master]") {
    ScriptedBus bus;
    bus.stuck_sense = Sense::absent;
    const Duration start = bus.now();
    CHECK(Master(bus).enumerate().empty());
    CHECK(bus.now() - start >= 1s);
    CHECK(bus.now() - start < 2s);

    for (int i = 0; i < 31; ++i)
        bus.add();
    CHECK(Master(bus).enumerate().size() == 31);
    CHECK(std::ranges::count(bus.sent, "FF: F1 20") == 0);
}

TEST_CASE("enumeration copes with boards that bend the standard", "[master]") {
    ScriptedBus bus;
    bus.add(named("odd"));
    bus.stuck_sense = Sense::absent;
    const Duration start = bus.now();
    const auto only = [&](const char* request, const char* reply) {
        bus.impostor = [=](const Frame& frame) {
            return hex(frame.payload) == request ? std::optional<std::string>(reply) : std::nullopt;
        };
    };

    SECTION("one that needs most of its second to start") {
        bus.impostor = [&](const Frame&) {
            return bus.now() < start + 900ms ? std::optional<std::string>("") : std::nullopt;
        };
    }
    SECTION("one that takes every address, even if it misses getting its first one back") {
        bus.fates.resize(8, Fate::fine);
        bus.fates.push_back(GENERATE(Fate::fine, Fate::request_lost));
        bus.impostor = [&](const Frame& frame) {
            if (frame.payload.front() == code::setaddr)
                bus.chain.set_address(0, 0);
            return std::nullopt;
        };
    }
    SECTION("one that answers RESET") {
        only("F0 D9", "01 01");
    }
    SECTION("one that refuses COMMVER") {
        only("13", "02");
    }
    SECTION("one that ignores COMMVER") {
        only("13", "");
    }
    CHECK(idents(Master(bus).enumerate()) == "1odd");
    CHECK(bus.chain.address(0) == 1);
}

TEST_CASE("a board that will not say who it is, is an error", "[master]") {
    OneBoard rig;
    rig.bus.fates.assign(4, GENERATE(Fate::request_lost, Fate::request_damaged, Fate::reply_damaged));
    CHECK_THROWS_WITH(rig.master.identify(1), contains("node 1 gave no usable reply to command 10"));
}

TEST_CASE("a damaged reply is asked for again", "[master]") {
    OneBoard rig;
    rig.bus.echo = GENERATE(false, true);
    const Reply reply = rig.ask("30 01 00 02 21 01", {GENERATE(Fate::reply_damaged, Fate::reply_cut)});
    CHECK(rig.bus.sent == Packets{"01: 30 01 00 02 21 01", "01: 2F"});
    CHECK(reply.ok());
    CHECK(hex(reply.reports) == "01 01 00 03");
}

TEST_CASE("a coin command is repeated only when the board shows that it did not run", "[master]") {
    OneBoard rig;
    rig.bus.echo = GENERATE(false, true);
    const std::string take = "30 01 00 01";
    rig.ask("21 01");

    SECTION("by status 03") {
        CHECK(rig.ask(take, {Fate::request_damaged}).ok());
        CHECK(rig.bus.sent == Packets{"01: " + take, "01: " + take});
    }
    SECTION("by retransmitting its reply to the poll before") {
        CHECK(rig.ask(take, {Fate::request_lost}).ok());
        CHECK(rig.bus.sent == Packets{"01: " + take, "01: 2F", "01: " + take});
    }
    SECTION("a lost reply is recovered") {
        CHECK(rig.ask(take, {Fate::reply_lost}).ok());
        CHECK(rig.bus.sent == Packets{"01: " + take, "01: 2F"});
    }
    SECTION("but not when the reply before looks the same") {
        rig.ask("32 01 00");
        CHECK(rig.ask(take, {Fate::reply_lost}).outcome == Outcome::unconfirmed);
        CHECK(rig.bus.sent == Packets{"01: " + take});
    }
    SECTION("status 03 for the RETRANSMIT says nothing of the command") {
        CHECK(rig.ask(take, {Fate::reply_damaged, Fate::request_damaged}).outcome == Outcome::unconfirmed);
    }
    CHECK(rig.coins() == 4);
}

TEST_CASE("whatever befalls its packets, a coin command runs as often as the master says", "[master]") {
    constexpr int n = ScriptedBus::fate_count;
    for (const char* before : {"21 01", "32 01 00"}) {
        for (int story = 0; story < n * n * n * n; ++story) {
            OneBoard rig;
            rig.ask(before);
            std::deque<Fate> fates;
            for (int rest = story; fates.size() < 4; rest /= n)
                fates.push_back(static_cast<Fate>(rest % n));
            const Reply reply = rig.ask("35 01 00 01", fates);
            const std::uint32_t runs = rig.coins() - 5;
            CAPTURE(before, story, runs);
            REQUIRE((reply.outcome == Outcome::unconfirmed ? runs <= 1 : runs == (reply.ok() ? 1U : 0U)));
        }
    }
}

TEST_CASE("a command that the master does not know is not repeated either", "[master]") {
    OneBoard rig;
    CHECK(rig.ask("60 01", {Fate::reply_lost}).outcome == Outcome::unconfirmed);
    CHECK(rig.bus.sent.size() == 1);
}

TEST_CASE("a poll is repeated, and fails in bounded time", "[master]") {
    OneBoard rig;
    rig.bus.echo = GENERATE(false, true);
    const Duration start = rig.bus.now();

    SECTION("after a lost reply") {
        CHECK(hex(rig.ask("21 01", {Fate::reply_lost}).reports) == "01 00 05");
        CHECK(rig.bus.sent == Packets{"01: 21 01", "01: 21 01"});
    }
    SECTION("to a board without RETRANSMIT") {
        const std::string refusal = GENERATE("02", "");
        rig.bus.impostor = [&](const Frame& frame) {
            return frame.payload.front() == code::retransmit ? std::optional(refusal) : std::nullopt;
        };
        CHECK(hex(rig.ask("21 01", {Fate::reply_damaged}).reports) == "01 00 05");
    }
    SECTION("on a silent bus") {
        CHECK(rig.ask("21 01", std::deque(4, Fate::request_lost)).outcome == Outcome::silent);
        CHECK(rig.bus.sent.size() == 4);
        CHECK(rig.bus.now() - start >= 400ms);
        CHECK(rig.bus.now() - start < 410ms);
    }
    SECTION("when every reply is damaged") {
        CHECK(rig.ask("21 01", std::deque(4, Fate::reply_damaged)).outcome == Outcome::garbled);
    }
    SECTION("on a bus that never falls silent") {
        rig.bus.babble_interval = GENERATE(as<Duration>{}, 0ms, 1ms, 90ms);
        CHECK(rig.ask("21 01", std::deque(4, Fate::request_lost)).outcome == Outcome::garbled);
        CHECK(rig.bus.now() - start < 5s);
    }
}

TEST_CASE("a late reply does not put the master out of step", "[master]") {
    OneBoard rig;
    CHECK(hex(rig.ask("21 01", {Fate::reply_late}).reports) == "01 00 05");
    CHECK(hex(rig.ask("11").reports) == "01 13");
    CHECK(rig.ask("30 01 00 01", {Fate::reply_late}).ok());
    CHECK(rig.ask("30 01 00 01", {Fate::reply_late}).outcome == Outcome::unconfirmed);
    CHECK(hex(rig.ask("21 01").reports) == "01 00 03");
}

TEST_CASE("only the commands that report busy are offered again", "[master]") {
    OneBoard rig;
    SECTION("until they run") {
        std::deque<std::string> replies{"01 01 04 01 13", "01 04", "01 01"};
        rig.bus.impostor = [&](const Frame&) {
            std::string reply = replies.at(0);
            replies.pop_front();
            return reply;
        };
        CHECK(hex(rig.ask("30 01 00 01 34 01 41 11").reports) == "01 01 01 13");
        CHECK(rig.bus.sent == Packets{"01: 30 01 00 01 34 01 41 11", "01: 34 01 41", "01: 34 01 41"});
    }
    SECTION("or for a second") {
        rig.bus.impostor = [](const Frame&) { return "01 04"; };
        const Duration start = rig.bus.now();
        CHECK(hex(rig.ask("34 01 41").reports) == "04");
        CHECK(rig.bus.now() - start >= 1s);
        CHECK(rig.bus.now() - start < 1100ms);
    }
}

TEST_CASE("JVS Dash goes to the highest speed that all have, and comes back", "[master]") {
    ScriptedBus bus;
    MasterOptions options{.dash = true};
    std::uint8_t near_speeds = 0b111;
    std::uint32_t expected = 3'000'000;

    SECTION("all have all") {}
    SECTION("a board lacks the top speed") {
        near_speeds = 0b011;
        expected = 1'000'000;
    }
    SECTION("the port lacks it") {
        bus.port_limit = expected = 1'000'000;
    }
    SECTION("the cable does not carry replies at it") {
        bus.impostor = [&](const Frame& frame) {
            const bool lost = bus.baud > 1'000'000 && frame.node != broadcast_node;
            return lost ? std::optional<std::string>("") : std::nullopt;
        };
        expected = 1'000'000;
    }
    SECTION("a board has no Dash") {
        near_speeds = 0;
        expected = 115200;
    }
    SECTION("it was not asked for") {
        options.dash = false;
        expected = 115200;
    }
    SECTION("a host that died left the boards at speed") {
        bus.chain.set_baud(1'000'000);
    }

    bus.add(named("near", near_speeds));
    bus.add(named("far", 0b111));
    {
        Master master(bus, options);
        CHECK(idents(master.enumerate()) == "1far2near");
        CHECK(master.baud() == expected);
        CHECK(bus.chain.baud() == expected);
        CHECK(master.transact(2, bytes("21 01")).ok());
    }
    CHECK(bus.chain.baud() == 115200);
    CHECK(bus.baud == 115200);
}

TEST_CASE("a polled board reads every kind of input in one packet", "[master]") {
    OneBoard rig;
    PolledBoard polled(rig.node);
    poll(polled, rig.master);
    CHECK(rig.bus.sent == Packets{"01: 20 02 02 21 02 22 08 23 04 24 25 01 25 02 26 02 2E 01 2E 02"});

    const Values values{{"test", 1},          {"tilt3", 1},
                        {"p1.start", 1},      {"p2.button10", 1},
                        {"coin2", 0x3FFF},    {"coin1.condition", 2},
                        {"analog8", 0xE0D0},  {"rotary4", 7},
                        {"key", 0x41},        {"gun2.x", 0x1234},
                        {"gun2.y", 0x5678},   {"misc16", 1},
                        {"hopper2", 0x10203}, {"hopper1.status", 0x80}};
    for (const auto& [name, value] : values)
        rig.board.set(parse_input(name).value(), value);
    CHECK(poll(polled, rig.master) == values);
    CHECK(poll(polled, rig.master).empty());
}

TEST_CASE("a poll of the NAOMI converter is the one in its log", "[master]") {
    OneBoard rig({{.ident = "converter", .feature_list = bytes("01 02 0C 00 02 02 00 00 03 08 00 00 00")}});
    PolledBoard polled(rig.node);
    rig.bus.impostor = [](const Frame&) {
        return "01 01 00 00 00 00 00 01 00 00 00 00 01 D0 00 BC 00 F9 00 FF 00 FF 00 B2 00 F0 00 FA 00";
    };
    CHECK(poll(polled, rig.master).at("analog6") == 0xB200);
    CHECK(rig.bus.sent == Packets{"01: 20 02 02 21 02 22 08"});
}

TEST_CASE("inputs that overflow one reply are read in several", "[master]") {
    const Features features{.players = 4, .switches = 32, .analog_inputs = 255, .rotary_inputs = 100};
    OneBoard rig({{.ident = "large", .feature_list = encode_features(features)}});
    rig.board.set(parse_input("analog126").value(), 9);
    rig.board.set(parse_input("rotary100").value(), 8);
    PolledBoard polled(rig.node);
    const Values values = poll(polled, rig.master);
    CHECK(values.at("analog126") == 9);
    CHECK(values.at("rotary100") == 8);
    CHECK(rig.bus.sent == Packets{"01: 20 04 04", "01: 22 7E", "01: 23 64"});
}

TEST_CASE("a command that a board declares and lacks is left out from then on", "[master]") {
    const Features features{.players = 1, .switches = 8, .coin_slots = 1, .keycode = true};
    OneBoard rig({{.ident = "liar", .feature_list = encode_features(features)}});
    rig.bus.impostor = [](const Frame& frame) {
        return frame.payload.size() == 6 ? std::optional<std::string>("02 01 80 00") : std::nullopt;
    };
    rig.board.set({Input::Kind::key}, 3);
    PolledBoard polled(rig.node);
    CHECK(poll(polled, rig.master) == Values{{"test", 1}, {"key", 3}});
    poll(polled, rig.master);
    CHECK(rig.bus.sent == Packets{"01: 20 01 01 21 01 24", "01: 24", "01: 20 01 01 24"});
}

TEST_CASE("a polled board writes outputs when they change", "[master]") {
    OneBoard rig;
    PolledBoard polled(rig.node);
    CHECK_FALSE(polled.set_output(24, true));
    CHECK_FALSE(polled.set_analog_output(4, 1));
    CHECK((polled.set_output(9, true) && polled.set_analog_output(1, 0x1234) && polled.print("HI")));
    poll(polled, rig.master);
    poll(polled, rig.master);
    CHECK(rig.bus.sent.size() == 5);
    rig.bus.sent.resize(3);
    CHECK(rig.bus.sent ==
          Packets{"01: 32 03 00 40 00", "01: 33 04 00 00 12 34 00 00 00 00", "01: 34 02 48 49"});

    polled.clear_outputs();
    poll(polled, rig.master);
    CHECK_FALSE(rig.board.output(9));
    CHECK(rig.board.analog_output(1) == 0);
}

TEST_CASE("a coin counter that is half full is relieved without a change showing", "[master]") {
    OneBoard rig;
    PolledBoard polled(rig.node);
    for (const std::uint32_t count : {8191U, 8192U}) {
        rig.board.set(first_slot, count);
        poll(polled, rig.master);
        polled.relieve_coin_counters(rig.master);
        CHECK(rig.coins() == (count == 8191 ? 8191U : 4096U));
        CHECK(poll(polled, rig.master).empty());
    }
}

TEST_CASE("coins add up over a noisy bus of 31 boards", "[master][soak]") {
    const bool echo = GENERATE(false, true);
    Soak soak(573, 100, echo);
    soak.run(10'000);
    const auto& tally = soak.tally();
    CHECK(tally.wrong == 0);
    CHECK(tally.longest < 1s);
    CHECK(tally.unconfirmed > 0);
    CHECK(tally.unconfirmed < tally.coin_commands / 20);
    CHECK(tally.excused < soak.bus().faults / 100);
}
