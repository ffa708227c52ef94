// The modelled 573, against boards and MCUs that go wrong.
#include "support/catch.hpp"
#include "support/rig.hpp"

#include "k573/host/boot.hpp"
#include "k573/host/card_reader.hpp"
#include "k573/host/provision.hpp"
#include "k573/host/selftest.hpp"

#include <jvs/error.hpp>
#include <jvs/k573/master_calendar.hpp>
#include <jvs/k573/white_io.hpp>

#include <numeric>
#include <random>

using namespace jvs;
using namespace jvs::k573;
using namespace std::chrono_literals;
using test::bytes;
using test::hex;
using Kind = FoundBoard::Kind;

namespace {

/// A main board with bad traces to its MCU.
struct FaultyBoard final : MainBoard {
    using MainBoard::MainBoard;

    std::uint16_t read(std::uint32_t address) override { return spoil(address, MainBoard::read(address)); }
    void write(std::uint32_t address, std::uint16_t value) override {
        MainBoard::write(address, spoil(address, value));
    }
    [[nodiscard]] std::uint16_t spoil(std::uint32_t address, std::uint16_t value) const {
        return address == faulty ? static_cast<std::uint16_t>((value | stuck_high) & ~stuck_low) : value;
    }

    std::uint32_t faulty = 0;
    std::uint16_t stuck_high = 0;
    std::uint16_t stuck_low = 0;
};

/// A bus on which a test sees each request, and may change its reply. Both are payloads in hex;
/// an empty reply is silence.
struct TamperedBus final : Bus {
    void send(Bytes wire) override {
        Decoder decoder;
        const Frame frame = decoder.next(wire).value();
        const std::string request = hex(frame.payload);
        requests.push_back(request);
        Bytes answer = chain.handle(frame);
        std::string reply = answer.empty() ? "" : hex(decoder.next(answer)->payload);
        if (tamper)
            tamper(request, reply);
        unread.clear();
        if (!reply.empty())
            unread.assign(master_node, bytes(reply));
    }
    std::size_t receive(std::span<std::uint8_t> buffer, Duration /*timeout*/) override {
        const std::size_t size = unread.bytes().size();
        std::ranges::copy(unread.bytes(), buffer.begin());
        unread.clear();
        return size;
    }
    Sense sense() override { return level.value_or(chain.sense()); }
    void set_baud(std::uint32_t /*baud*/) override {}
    Duration now() override { return {}; }
    void pause(Duration /*time*/) override {}

    /// Every request that starts so gets this reply, `times` times.
    void answer(const std::string& start, const std::string& with, int times = -1) {
        tamper = [=](const std::string& request, std::string& reply) mutable {
            if (request.starts_with(start) && times != 0) {
                reply = with;
                --times;
            }
        };
    }
    [[nodiscard]] std::ptrdiff_t count(std::string_view start) const {
        return std::ranges::count_if(requests,
                                     [&](const std::string& one) { return one.starts_with(start); });
    }

    Chain chain;
    std::function<void(const std::string& request, std::string& reply)> tamper;
    std::optional<Sense> level;
    std::vector<std::string> requests;
    WireFrame unread;
};

struct Bench {
    TamperedBus bus;
    FaultyBoard board{bus};
    Driver driver{board, 100ms};

    std::vector<int> failed_checks() {
        std::vector<int> numbers;
        for (const Check& check : check_as_700b01(board))
            if (!check.passed())
                numbers.push_back(check.number);
        return numbers;
    }
};

struct WithCalendar : Bench, CalendarServices {
    WithCalendar() { bus.chain.add(calendar); }

    std::chrono::local_seconds now() override {
        using namespace std::chrono;
        return local_days(1999y / December / 31) + 23h + 59min + 57s; // a Friday
    }
    void on_progress(const Provisioning& provisioning) override { heard = provisioning.record(); }
    Provisioned run(const Cabinet& cabinet = {}) {
        return provision(driver, run_loader(driver).boards.at(0).target, cabinet);
    }

    MasterCalendar calendar{{.area = 0x08, .main = 41, .next_sub = 6379}, *this};
    std::string heard;
};

struct WithCard : Bench {
    WithCard() {
        bus.chain.add(white_io);
        white_io.insert(1, card.get());
    }

    CardReader reader(std::size_t slot = 1) {
        return {driver, run_loader(driver).boards.at(0).target, slot, [](auto...) {}};
    }

    WhiteIo white_io;
    std::unique_ptr<ps1::RamCard> card = std::make_unique<ps1::RamCard>();
    std::unique_ptr<ps1::CardImage> image = std::make_unique<ps1::CardImage>(card->image);
};

std::vector<int> from_to(int first, int last) {
    std::vector<int> numbers(last - first + 1);
    std::iota(numbers.begin(), numbers.end(), first);
    return numbers;
}

} // namespace

TEST_CASE_METHOD(Bench, "the self-test passes a good MCU, and disturbs no board", "[573]") {
    CHECK(check_as_700a01(board).passed());
    CHECK(check_as_700b01(board).size() == 35);
    CHECK(failed_checks().empty());
    board.sleep(1s);
    CHECK(bus.requests.empty());
}

TEST_CASE_METHOD(Bench, "the self-test fails a broken MCU", "[573]") {
    SECTION("none is fitted") {
        board.faulty = reg::codes, board.stuck_high = 0xF0;
        CHECK(failed_checks() == from_to(1, 35));
        CHECK_THROWS_WITH(run_loader(driver), contains("700A01 check 1") && contains("status 3, error 3") &&
                                                  contains("HARDWARE ERROR... RESET"));
    }
    SECTION("it reports no errors") {
        board.faulty = reg::codes, board.stuck_high = bit::error;
        std::vector<int> expected = from_to(20, 35);
        expected.insert(expected.begin(), 3);
        CHECK(failed_checks() == expected);
    }
    SECTION("its reset line is cut") {
        board.faulty = reg::control, board.stuck_high = bit::run;
        CHECK(failed_checks().size() > 15);
    }
    SECTION("a handshake line is stuck") {
        board.faulty = reg::flags, board.stuck_high = GENERATE(bit::irdy, bit::drdy);
        CHECK(failed_checks() == std::vector{1});
    }
    SECTION("any one data line is stuck") {
        for (unsigned line = 0; line < 16; ++line) {
            const auto mask = static_cast<std::uint16_t>(1U << line);
            board.faulty = reg::data_in, board.stuck_high = mask, board.stuck_low = 0;
            CHECK(failed_checks() == std::vector{1});
            board.faulty = reg::data_out;
            CHECK_FALSE(failed_checks().empty());
            board.stuck_high = 0, board.stuck_low = mask;
            CHECK_FALSE(failed_checks().empty());
        }
    }
}

TEST_CASE_METHOD(WithCard, "a boot enumerates twice, as MAME's games do", "[573]") {
    CHECK(run_loader(driver).sense_fell);
    CHECK(start_game(driver).find(Kind::white_io));
    CHECK(bus.requests ==
          std::vector<std::string>{"F0 D9", "F0 D9", "F1 01", "10", "F0 D9", "F0 D9", "F1 01", "10", "14"});
}

TEST_CASE_METHOD(WithCard, "a boot finds a whole chain, and its pressed switches", "[573]") {
    IoBoard panel(test::generic_board());
    bus.chain.add(panel);
    for (const char* name : {"test", "p1.start", "p2.button3"})
        panel.set(*parse_input(name), 1);

    bool sense_works = true;
    SECTION("with a sense line") {}
    SECTION("without one") {
        bus.level = Sense::absent, sense_works = false;
    }
    SECTION("when the reply to an address is lost") {
        bus.answer("F1 01", "", 1);
    }
    const Enumeration found = start_game(driver);
    REQUIRE(found.boards.size() == 2);
    CHECK(found.sense_fell == sense_works);
    CHECK(found.boards[0].pressed ==
          std::vector{*parse_input("test"), *parse_input("p1.start"), *parse_input("p2.button3")});
    CHECK(found.boards[1].kind == Kind::white_io);
}

TEST_CASE_METHOD(WithCard, "a failed boot names the step and what a cabinet shows", "[573]") {
    SECTION("a board answers the reset") {
        bus.answer("F0", "01");
        CHECK_THROWS_WITH(run_loader(driver),
                          contains("bus reset failed") && contains("JVS SUBS RESET ERROR"));
    }
    SECTION("sense stays low") {
        bus.level = Sense::addressed;
        CHECK_THROWS_WITH(run_loader(driver),
                          contains("sense is still low") && contains("JVS SUBS RESET ERROR"));
    }
    SECTION("a board will not say who it is") {
        const char* reply = GENERATE("", "02", "03", "04", "01", "01 02", "01 04", "01 01 41");
        bus.answer("10", reply);
        CHECK_THROWS_WITH(run_loader(driver), contains("identification failed: node 1"));
    }
    SECTION("the port goes away") {
        bus.tamper = [](auto&...) { throw Error("the port went away"); };
        CHECK_THROWS_WITH(run_loader(driver), "bus reset failed: the port went away");
    }
    SECTION("the MCU never takes a word") {
        board.faulty = reg::flags, board.stuck_high = bit::drdy;
        CHECK_THROWS_WITH(run_loader(driver), contains("the JVS MCU is stuck: register 1F400006"));
    }
}

TEST_CASE_METHOD(WithCalendar, "provisioning takes the clock, the area and a serial", "[573]") {
    const Provisioned result = run();
    CHECK(result.clock.year == 1999);
    CHECK(result.area == 0x08);
    CHECK(hex(result.trace_id) == "81 00 29 00 00 18 EB 52");
    CHECK(calendar.settings().next_sub == 6380);
    CHECK(heard == result.record);

    Buffer rtc;
    for (const RtcRegister& entry : rtc_registers(result.clock))
        rtc.push_back(entry.value);
    CHECK(hex(rtc) == "58 59 23 06 31 12 99");
}

TEST_CASE_METHOD(WithCalendar, "a cartridge with a DS2401 gives the one record that is known", "[573]") {
    Cabinet cabinet{0x020304050607, 0xBC9A78563412};
    const Provisioned result = run(cabinet);
    CHECK(hex(result.trace_id) == "82 00 01 00 00 00 00 7C");
    CHECK(result.record == "@2B0001:020304050607:BC9A78563412:000000000000B5");
    cabinet.hash_order = std::endian::little;
    CHECK(hex(run(cabinet).trace_id) == "82 01 00 00 00 00 00 7C");
}

TEST_CASE_METHOD(WithCalendar, "provisioning copes with a busy calendar and a lost reply", "[573]") {
    const char* reply = GENERATE("01 04", "", "03");
    bus.answer("7D", reply, 2);
    CHECK(run().sub == 6379);
    CHECK(calendar.settings().next_sub == 6380);
}

TEST_CASE_METHOD(WithCalendar, "provisioning refuses a calendar that a game would", "[573]") {
    const auto fails = [&](const char* request, const std::string& reply, const char* message) {
        bus.answer(request, reply);
        CHECK_THROWS_WITH(run(), contains(message));
    };
    const std::string label = "01 01 3C 49 4E 49 54 20 43 4F 4D 50 4C 45 54 45 21 3E ";
    fails("70", "01 01 63 02 0C 01 0C 00 00", "seconds never change");
    fails("70", "01 01 99 12 31 05 23 59 57", "not BCD");
    fails("70", "01 01 63 02 1E 01 0C 00 00", "not a date");
    fails("7C 7F", "01 01 00 00 00 64", "main ID failed: the calendar gave 100");
    fails("7C 80", label + "00 00 20 00 FF FF DF FE", "its complement");
    fails("7C 80", label + "00 00 18 EB FF FF E7 14", "share serials");
    fails("7E", "", "sending the record failed");
    CHECK(bus.count("7E") == 1); // a second would put the character in twice
}

TEST_CASE_METHOD(WithCard, "the reader is started as DDR starts it", "[573]") {
    CardReader slot = reader();
    slot.start();
    CHECK(bus.count("70 01") == 149);
    CHECK(bus.count("70 02 01 C0 00") == 1);
    CHECK(bus.count("73") == 1);
    CHECK(slot.read_plate(0) == "JB");
    CHECK(slot.read_plate(1) == "JA");
    CHECK(bus.count("72 10 A4 60 F0 5D EA C4 5D EC") == 1);

    bus.answer("70 00 02 00 00 08", "01 01 4A 42 00 00 74 00 00 00");
    CHECK_THROWS_WITH(slot.read_plate(0), contains("checksum is wrong"));
    bus.answer("71", "01 01 00 20");
    CHECK_FALSE(slot.read_plate(0));
}

TEST_CASE_METHOD(WithCard, "an original reader is never given the filler", "[573]") {
    bus.answer("71", "02");
    CHECK_THROWS_WITH(reader().start(), contains("needs Konami's firmware"));
    CHECK(bus.count("70") == 0);
}

TEST_CASE_METHOD(WithCard, "a random card goes both ways, though replies get lost", "[573]") {
    std::mt19937 random(885);
    std::ranges::generate(*image, [&] { return static_cast<std::uint8_t>(random()); });
    CardReader slot = reader();
    bus.tamper = [&](const std::string&, std::string& reply) {
        if (bus.requests.size() % 101 == 0)
            reply.clear();
    };
    CHECK(slot.write(*image, nullptr) == 1024);
    CHECK(slot.dummy_write());
    CHECK((card->image == *image));
    image->fill(0);
    slot.read(*image);
    CHECK((card->image == *image));
}

TEST_CASE_METHOD(WithCard, "only frames that differ are written, the directory last", "[573]") {
    for (const std::size_t frame : {1, 63, 64, 65, 1023})
        image->at(frame * 128 + 127) ^= 1U;
    const auto present = std::make_unique<ps1::CardImage>(card->image);
    CHECK(reader().write(*image, present.get()) == 5);
    CHECK((card->image == *image));
    std::erase_if(bus.requests, [](const std::string& request) { return !request.starts_with("76 75"); });
    CHECK(bus.requests == std::vector<std::string>{"76 75 02 00 00 80 40 00 02", "76 75 02 00 00 83 FF 00 01",
                                                   "76 75 02 00 00 80 01 00 01",
                                                   "76 75 02 00 00 80 3F 00 01"});
}

TEST_CASE_METHOD(WithCard, "a failed transfer names the step and the card", "[573]") {
    SECTION("an empty slot") {
        CHECK_THROWS_WITH(reader(0).dummy_write(),
                          contains("dummy write failed: there is no card in slot 1"));
    }
    SECTION("a frame that did not stick") {
        image->at(5 * 128) ^= 1U;
        CHECK_THROWS_WITH(reader().verify(*image),
                          contains("read-back failed: frame 5 of the card in slot 2"));
    }
    SECTION("an error, or no end") {
        CardReader slot = reader();
        bus.answer("71", "01 01 00 02");
        CHECK_THROWS_WITH(slot.read(*image), contains("frames 0 to 31 (status 0002)"));
        bus.answer("71", "01 01 02 00");
        CHECK_THROWS_WITH(slot.read(*image), contains("stayed busy"));
    }
    SECTION("another card, which stays whole") {
        CardReader slot = reader();
        slot.dummy_write();
        slot.read_directory(*image);
        const auto other = std::make_unique<ps1::RamCard>();
        white_io.insert(1, other.get());
        image->fill(0x55);
        CHECK_THROWS_WITH(slot.write(*image, nullptr), contains("taken out or changed"));
        CHECK((other->image == card->image));
    }
}
