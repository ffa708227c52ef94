// The public side of the 573: its MCU and its cartridge identifiers. Expected values are psx-spx's.
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"

#include <jvs/error.hpp>
#include <jvs/k573/cartridge_id.hpp>
#include <jvs/k573/mcu.hpp>
#include <jvs/k573/white_io.hpp>
#include <jvs/slave/local_bus.hpp>

#include <deque>
#include <random>

using namespace jvs;
using namespace jvs::k573;
using namespace jvs::test;
using namespace std::chrono_literals;

namespace {

using Words = std::vector<std::uint16_t>;

const Words set_address{0xFFE0, 0xF103, 0xF401};
const Words ask_status{0x01E0, 0x7102, 0x0074};
const Words bus_reset{0xFFE0, 0xF003, 0xCBD9};
const Words acknowledgement{0x00E0, 0x0103, 0x0501};
constexpr std::string_view acknowledgement_on_wire = "E0 00 03 01 01 05";

/// A port whose other end is the test.
struct ScriptedBus final : Bus {
    void send(Bytes wire) override {
        if (gone)
            throw Error("the port went away");
        sent.push_back(hex(wire));
        send_times.push_back(clock);
        arriving.insert(arriving.end(), answer.begin(), answer.end());
    }
    std::size_t receive(std::span<std::uint8_t> buffer, Duration timeout) override {
        if (arriving.empty() || timeout < latency) {
            clock += timeout;
            return 0;
        }
        const Buffer chunk = bytes(arriving.front());
        if (!endless)
            arriving.pop_front();
        std::ranges::copy(chunk, buffer.begin());
        return chunk.size();
    }
    Sense sense() override { return level; }
    void set_baud(std::uint32_t /*baud*/) override {}
    Duration now() override { return clock; }
    void pause(Duration time) override { clock += time; }

    std::vector<std::string> answer; ///< What follows each request, a read at a time.
    std::deque<std::string> arriving;
    std::vector<std::string> sent;
    std::vector<Duration> send_times;
    Duration latency{};
    Duration clock{};
    Sense level = Sense::absent;
    bool endless = false;
    bool gone = false;
};

/// The CPU, with the addresses and bits spelt out as the reference has them.
struct Cpu {
    explicit Cpu(Bus& bus, Duration patience = {}) : mcu(bus, patience) {}

    unsigned status() { return mcu.read(0x1F400004, now) >> 4U & 3U; }
    unsigned error() { return mcu.read(0x1F400004, now) >> 6U & 3U; }
    bool sense() { return (mcu.read(0x1F400006, now) & 0x08U) != 0; }
    bool irdy() { return (mcu.read(0x1F400006, now) & 0x10U) != 0; }
    bool drdy() { return (mcu.read(0x1F400006, now) & 0x20U) != 0; }
    std::uint16_t data() { return mcu.read(0x1F40000A, now); }
    void clear() { mcu.write(0x1F520000, 0, now); }

    void reset() {
        mcu.write(0x1F400000, 0x0000, now);
        mcu.write(0x1F400000, 0x0100, now += 128us);
    }
    void write(const Words& words) {
        for (const std::uint16_t word : words)
            mcu.write(0x1F680000, word, now);
    }
    void wait_for_reply() {
        for (const Duration deadline = now + 100ms; status() == 1 && now < deadline;)
            now = std::min(mcu.next_change(), deadline);
    }
    Words read_reply() {
        Words words;
        for (; irdy(); clear())
            words.push_back(data());
        return words;
    }
    Words transact(const Words& request) {
        write(request);
        wait_for_reply();
        return read_reply();
    }

    Mcu mcu;
    Duration now{};
};

struct WithReader {
    WithReader() { chain.add(reader); }

    WhiteIo reader;
    Chain chain;
    LocalBus bus{chain};
    Cpu cpu{bus};
};

struct WithPort {
    ScriptedBus bus;
    Cpu cpu{bus};
};

/// Whatever a program might do next. Mostly it sends good requests and reads their replies.
void act_at_random(Cpu& cpu, std::uint32_t random) {
    const std::uint32_t detail = random >> 8U;
    switch (random % 16) {
    case 0: return cpu.reset();
    case 1: return cpu.write({static_cast<std::uint16_t>(detail % 2 == 0 ? 0x01E0 : detail)});
    case 2:
    case 3: return cpu.status() == 0 ? cpu.write(ask_status) : cpu.clear();
    case 4:
    case 5:
    case 6:
    case 7: return cpu.clear();
    default: cpu.now += std::chrono::microseconds(detail % 600);
    }
}

std::array<unsigned, 5> view(Cpu& cpu) {
    return {cpu.status(), cpu.error(), cpu.irdy(), cpu.drdy(), cpu.data()};
}

} // namespace

TEST_CASE_METHOD(WithReader, "the MCU passes each of the 700B01 BIOS's 35 checks", "[mcu]") {
    cpu.transact(set_address);
    cpu.write(ask_status); // so that the reset has something to undo
    cpu.wait_for_reply();
    cpu.reset();

    SECTION("1: after a reset") {
        cpu.clear();
        CHECK(view(cpu) == std::array<unsigned, 5>{0, 3, 0, 0, 0x0000});
    }
    SECTION("2: a good sync byte") {
        cpu.write({0x00E0});
        CHECK((cpu.status() == 2 && cpu.error() == 3));
    }
    SECTION("3: a bad sync byte") {
        cpu.write({0x001F});
        CHECK((cpu.status() == 2 && cpu.error() == 2));
    }
    for (unsigned line = 0; line < 16; ++line) {
        const auto pattern = static_cast<std::uint16_t>(1U << line);
        const auto sum = static_cast<std::uint16_t>(0x23 + (1U << line % 8));
        DYNAMIC_SECTION(4 + line << ": a good checksum, with data line " << line << " high") {
            cpu.write({0x1FE0, 0x0004, pattern, sum});
            CHECK((cpu.status() == 1 && cpu.error() == 3));
        }
        DYNAMIC_SECTION(20 + line << ": a bad checksum, with data line " << line << " high") {
            cpu.write({0x1FE0, 0x0004, pattern, 0x0023});
            CHECK((cpu.status() == 1 && cpu.error() == 1));
        }
    }
}

TEST_CASE_METHOD(WithPort, "each hang lasts until a reset", "[mcu]") {
    Words cause;
    std::array<unsigned, 2> codes{1, 3};
    std::size_t packets = 1;
    SECTION("a bad sync byte") {
        cause = {0x01E1}, codes = {2, 2}, packets = 0;
    }
    SECTION("a bad checksum") {
        cause = {0x01E0, 0x7102, 0x0075}, codes = {1, 1}, packets = 0;
    }
    SECTION("a count that leaves no room for a checksum") {
        cause = {0x00E0, 0x0000}, codes = {1, 1}, packets = 0;
    }
    SECTION("a broadcast, which nobody answers") {
        cause = bus_reset;
    }
    SECTION("a node that is not there") {
        cause = ask_status;
    }
    SECTION("a damaged reply") {
        cause = ask_status, bus.answer = {"E0 00 03 01 01 06"};
    }

    cpu.write(cause);
    CHECK_FALSE(cpu.drdy());
    cpu.now += 1h;
    cpu.clear();
    cpu.write(set_address);
    cpu.mcu.write(0x1F400000, 0x01FF, cpu.now += 1h); // bit 8 stays high
    CHECK(std::array{cpu.status(), cpu.error()} == codes);
    CHECK(cpu.drdy());
    CHECK_FALSE(cpu.irdy());
    CHECK(bus.sent.size() == packets);

    cpu.reset();
    CHECK(view(cpu) == std::array<unsigned, 5>{0, 3, 0, 0, 0});
    bus.answer = {std::string(acknowledgement_on_wire)};
    CHECK(cpu.transact(set_address) == acknowledgement);
}

TEST_CASE_METHOD(WithReader, "a transaction goes through the documented states", "[mcu]") {
    CHECK(cpu.sense());
    cpu.write({0xFFE0});
    CHECK(view(cpu) == std::array<unsigned, 5>{2, 3, 0, 0, 0});
    cpu.write({0xF103, 0xF401});
    CHECK(view(cpu) == std::array<unsigned, 5>{1, 3, 0, 0, 0});
    cpu.wait_for_reply();
    CHECK_FALSE(cpu.sense());
    CHECK(view(cpu) == std::array<unsigned, 5>{0, 3, 1, 0, 0x00E0});
    CHECK(cpu.data() == 0x00E0); // reading does not move on
    cpu.clear();
    CHECK(view(cpu) == std::array<unsigned, 5>{2, 3, 1, 0, 0x0103});
    cpu.clear();
    CHECK(view(cpu) == std::array<unsigned, 5>{2, 3, 1, 0, 0x0501});
    cpu.clear();
    CHECK((cpu.status() == 0 && !cpu.irdy()));
    CHECK(cpu.mcu.next_change() == Mcu::never);
}

TEST_CASE_METHOD(WithReader, "a reset clears JVSDRDY and leaves JVSIRDY", "[mcu]") {
    cpu.write(set_address);
    cpu.wait_for_reply();
    cpu.write({0x01E0});
    REQUIRE((cpu.irdy() && cpu.drdy()));
    cpu.mcu.write(0x1F400000, 0x00FF, cpu.now);
    cpu.write({0x01E0}); // lost, as the MCU is held
    cpu.reset();
    CHECK(view(cpu) == std::array<unsigned, 5>{0, 3, 1, 0, 0});
}

TEST_CASE_METHOD(WithReader, "a word written too early waits in the latch", "[mcu]") {
    cpu.write(set_address);
    cpu.write({0x1234, ask_status[0]}); // the second overruns the first
    cpu.wait_for_reply();
    CHECK(cpu.read_reply() == acknowledgement);
    CHECK((cpu.status() == 2 && !cpu.drdy()));
    CHECK(cpu.transact({ask_status[1], ask_status[2]}) == Words{0x00E0, 0x0105, 0x0001, 0x0700});
}

TEST_CASE_METHOD(WithReader, "only the MCU's bits are driven, in any segment", "[mcu]") {
    for (const std::uint32_t segment : {0x00000000U, 0x80000000U, 0xA0000000U}) {
        CHECK(cpu.mcu.read(segment + 0x1F400004, cpu.now) == 0x00C0);
        CHECK(cpu.mcu.read(segment + 0x1F400006, cpu.now) == 0x0008);
        CHECK(cpu.mcu.read(segment + 0x1F400008, cpu.now) == 0);
        cpu.mcu.write(segment + 0x1F680000, 0x01E0, cpu.now);
        CHECK(cpu.status() == 2);
        cpu.reset();
    }
}

TEST_CASE_METHOD(WithPort, "the MCU escapes, unescapes and pads", "[mcu]") {
    bus.answer = {"E0 00 04 01 D0", "CF D0 DF B5"};
    // Seven bytes each way. The request's eighth is not part of it.
    CHECK(cpu.transact({0x01E0, 0xE004, 0x1BD0, 0xFFD0}) == Words{0x00E0, 0x0104, 0xE0D0, 0x00B5});
    CHECK(bus.sent == std::vector<std::string>{"E0 01 04 D0 DF D0 CF 1B D0 CF"});
}

TEST_CASE_METHOD(WithPort, "the longest packet goes both ways", "[mcu]") {
    Words packet(129, 0xE0E0);
    packet[0] = 0x01E0, packet[1] = 0xE0FF, packet[128] = 0x40E0;
    bus.answer = {"E0 00 FF" + repeated("D0 DF", 200), repeated("D0 DF", 54) + " 3F"};
    const Words reply = cpu.transact(packet);
    CHECK(bus.sent.at(0) == "E0 01 FF" + repeated("D0 DF", 254) + " 40");
    packet[0] = 0x00E0, packet[128] = 0x3FE0;
    CHECK(reply == packet);
}

TEST_CASE_METHOD(WithPort, "packets take their wire time, with 200 us after a reply", "[mcu]") {
    constexpr Duration six_bytes = 520'833ns; // 60 bits at 115200 baud
    bus.answer = {std::string(acknowledgement_on_wire)};
    cpu.write(set_address);
    CHECK(cpu.mcu.next_change() == six_bytes);
    cpu.mcu.advance(six_bytes - 1ns);
    CHECK(bus.sent.empty());
    cpu.mcu.advance(six_bytes);
    CHECK(bus.sent.size() == 1);

    const Duration replied = six_bytes + 100us + six_bytes;
    CHECK(cpu.mcu.next_change() == replied);
    cpu.now = replied - 1ns;
    CHECK(cpu.status() == 1);
    cpu.now = replied;
    CHECK(cpu.read_reply() == acknowledgement);

    cpu.write(set_address);
    CHECK(cpu.mcu.next_change() == replied + 200us + six_bytes);
    cpu.wait_for_reply();
    CHECK(bus.send_times.at(1) - bus.send_times.at(0) == 200us); // on the port's own clock too
}

TEST_CASE_METHOD(WithPort, "a reset cuts off a packet that has not left", "[mcu]") {
    cpu.write(bus_reset);
    cpu.now += 500us;
    cpu.reset();
    cpu.write(set_address);
    cpu.now += 1ms; // and nothing looks at the MCU until the next reset
    cpu.reset();
    CHECK(bus.sent == std::vector<std::string>{"E0 FF 03 F1 01 F4"});
}

TEST_CASE_METHOD(WithPort, "on a port, the MCU finds the reply", "[mcu]") {
    SECTION("after an echo, noise and a damaged frame") {
        bus.answer = {"00 E0 FF 03 F1", "01 F4 FF E0 00 03 01 01 00 E0 00", "03", "01 01 05"};
        CHECK(cpu.transact(set_address) == acknowledgement);
    }
    SECTION("and not one that came while it was not listening") {
        bus.arriving = {"E0 00 02 03 05"};
        bus.answer = {std::string(acknowledgement_on_wire)};
        CHECK(cpu.transact(set_address) == acknowledgement);
    }
    SECTION("that comes late and in pieces, without ever blocking") {
        cpu.write(set_address);
        for (const char* piece : {"E0", "00 03 01", "01 05"}) {
            cpu.now += 1s;
            CHECK(cpu.status() == 1);
            bus.arriving = {piece};
        }
        cpu.wait_for_reply();
        CHECK(cpu.read_reply() == acknowledgement);
        CHECK(bus.clock == 0s);
    }
    SECTION("even if it is for another node") {
        bus.answer = {"E0 05 03 01 01 0A"};
        CHECK(cpu.transact(set_address) == Words{0x05E0, 0x0103, 0x0A01});
    }
    SECTION("at no cost in emulated time, given patience") {
        bus.latency = 30ms, bus.answer = {std::string(acknowledgement_on_wire)};
        Cpu patient(bus, 50ms);
        CHECK(patient.transact(set_address) == acknowledgement);
        CHECK(patient.now < 2ms);
    }
}

TEST_CASE_METHOD(WithPort, "a bad port does not trap the MCU's caller", "[mcu]") {
    SECTION("one that never falls silent") {
        bus.arriving = {"55 AA"}, bus.endless = true;
        CHECK(cpu.transact(set_address).empty());
    }
    SECTION("one that is gone") {
        bus.gone = true;
        CHECK_THROWS_WITH(cpu.transact(set_address), contains("went away"));
    }
    CHECK(cpu.status() == 1);
}

TEST_CASE_METHOD(WithPort, "sense is low only for an addressed board", "[mcu]") {
    for (const Sense level : {Sense::absent, Sense::addressed, Sense::unaddressed}) {
        bus.level = level;
        cpu.now += 1ms;
        CHECK(cpu.sense() == (level != Sense::addressed));
    }
}

TEST_CASE("nothing changes before next_change, and a restored MCU carries on alike", "[mcu]") {
    WithReader original;
    WithReader copy;
    original.chain.set_address(0, 1);
    copy.chain.set_address(0, 1);
    std::mt19937 random(573);
    int replies = 0;
    for (int turn = 0; turn < 5000; ++turn) {
        copy.cpu.mcu = Mcu(copy.bus);
        copy.cpu.mcu.restore(original.cpu.mcu.save());
        const auto action = static_cast<std::uint32_t>(random());
        act_at_random(original.cpu, action);
        act_at_random(copy.cpu, action);
        const auto seen = view(original.cpu);
        REQUIRE(view(copy.cpu) == seen);
        replies += seen[4] == 0x0105 ? 1 : 0;

        const Duration now = copy.cpu.now;
        copy.cpu.now = std::min(copy.cpu.mcu.next_change(), now + 1h) - 1ns;
        REQUIRE(view(copy.cpu) == seen);
        copy.cpu.now = now;
    }
    CHECK(replies > 50);
}

TEST_CASE_METHOD(WithPort, "a state that was saved in the middle of a reply loads for good", "[mcu]") {
    // Version 1: listening, with the first three bytes heard.
    const Buffer saved = bytes("4D 43 55 01 03  00 00 00 00 00 0B C3 11  00 00 00 00 00 07 F2 81"
                               " 00 00 00 00 00 00 00 00  00 00 00 00 F4 01  00 03 FF E0 F1 03 F4 01"
                               " 00 03 E0 00 03");
    bus.answer = {"E0 00 03"};
    cpu.write(set_address);
    cpu.mcu.advance(cpu.mcu.next_change());
    CHECK(cpu.mcu.save() == saved);

    Cpu later(bus);
    later.mcu.restore(saved);
    bus.arriving = {"01 01 05"};
    later.wait_for_reply();
    CHECK(later.read_reply() == acknowledgement);
}

TEST_CASE_METHOD(WithReader, "a bad state is refused, or at least runs", "[mcu]") {
    cpu.write(set_address);
    cpu.wait_for_reply();
    const Buffer good = cpu.mcu.save();

    for (std::size_t size = 0; size < good.size(); ++size)
        CHECK_THROWS_AS(cpu.mcu.restore(Bytes(good).first(size)), Error);
    CHECK_THROWS_WITH(cpu.mcu.restore(bytes("4D 43 55 02")), contains("later release"));
    CHECK(cpu.mcu.save() == good);

    std::mt19937 random(700);
    for (int turn = 0; turn < 2000; ++turn) {
        Buffer damaged = good;
        damaged[random() % damaged.size()] = static_cast<std::uint8_t>(random() % (turn % 2 == 0 ? 10 : 256));
        try {
            cpu.mcu.restore(damaged);
        } catch (const Error&) {
            continue;
        }
        REQUIRE(cpu.transact(ask_status).size() <= 129);
    }
}

TEST_CASE_METHOD(WithReader, "a running MCU allocates nothing", "[mcu]") {
    const std::size_t before = allocations();
    cpu.write(set_address);
    cpu.wait_for_reply();
    for (int word = 0; word < 3; ++word)
        cpu.clear();
    cpu.reset();
    CHECK(allocations() == before);
    CHECK_FALSE(cpu.sense());
}

TEST_CASE("a DS2401's identifier ends in the 1-Wire CRC", "[cartridge]") {
    CHECK(ds2401_crc(bytes("31 32 33 34 35 36 37 38 39")) == 0xA1); // CRC-8/MAXIM's check value
    CHECK(ds2401_crc(bytes("02 1C B8 01 00 00 00")) == 0xA2);       // the usual worked example
    const CartridgeId id = ds2401_id(0x020304050607);
    CHECK(hex(Bytes(id).first(7)) == "01 07 06 05 04 03 02");
    CHECK(ds2401_crc(id) == 0);
}

TEST_CASE("trace IDs have the documented form", "[cartridge]") {
    CHECK(hex(assigned_trace_id(41, 6379)) == "81 00 29 00 00 18 EB 52");
    CHECK(trace_hash(0x020304050607) == 0x0001); // the record in MAME's k573mcal.cpp
    CHECK(hex(hashed_trace_id(0x1234, std::endian::big)) == "82 12 34 00 00 00 00 37");
    CHECK(hex(hashed_trace_id(0x1234, std::endian::little)) == "82 34 12 00 00 00 00 37");

    // Bit n of the serial flips bit n of the hash, modulo its width.
    for (const HashWidth width : {HashWidth::bits14, HashWidth::bits16}) {
        for (unsigned n = 0; n < 48; ++n)
            CHECK((trace_hash(0x020304050607 ^ std::uint64_t{1} << n, width) ^
                   trace_hash(0x020304050607, width)) == 1 << n % static_cast<unsigned>(width));
        CHECK(trace_hash(0xFFFF'0000'0000'0000, width) == 0);
    }
}

TEST_CASE("an I/O board's label is the last eight decimal digits of its serial", "[cartridge]") {
    CHECK(io_board_label(42) == "0000-0042");
    CHECK(io_board_label(0xFFFF'FFFF'FFFF) == "7671-0655");                      // 281474976710655
    CHECK(io_board_label(0xFFFF'FFFF'FFFF, SerialWidth::bits32) == "9496-7295"); // 4294967295
}
