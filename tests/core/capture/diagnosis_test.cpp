#include "capture/diagnosis/diagnosis.hpp"

#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"
#include "support/uart.hpp"
#include "text/text.hpp"

#include <random>

namespace jvs::test {
namespace {

using namespace std::chrono_literals;
using diagnosis::Listener;

constexpr std::string_view sega = "SEGA ENTERPRISES,LTD.;I/O BD JVS;837-13551";
constexpr std::string_view white_io = "KONAMI CO.,LTD.;White I/O;Ver1.0;White I/O PCB";

Buffer wire(std::uint8_t node, std::string_view payload) {
    const WireFrame frame(node, bytes(payload));
    return {frame.bytes().begin(), frame.bytes().end()};
}

Buffer spoiled(Buffer frame) {
    frame.back() ^= 1U;
    return frame;
}

/// A bus on which a test plays both host and board.
struct Scene {
    diagnosis::Diagnosis diagnosis;
    Duration now = 1h;

    void hear(const Buffer& heard) { diagnosis.hear(heard, now += 1ms); }
    void say(std::uint8_t node, std::string_view request, std::string_view reply = {}) {
        now += 15ms;
        hear(wire(node, request));
        if (!reply.empty())
            hear(wire(0, reply));
    }
    void reset() {
        say(0xFF, "F0 D9");
        say(0xFF, "F0 D9");
    }
    void address() {
        reset();
        say(0xFF, "F1 01", "01 01");
    }
    void identify(std::string_view ident) {
        address();
        say(1, "10", "01 01 " + hex(text::as_bytes(ident)) + " 00");
    }
    void read_features() { say(1, "11 12 13 14", "01 01 13 01 30 01 10 01 01 02 0D 00 00"); }
    void poll(int times) {
        while (times-- > 0)
            say(1, "20 02 02", "01 01 00 00 00 00 00");
    }

    [[nodiscard]] diagnosis::Verdict verdict(Listener listener = Listener::board) const {
        return explain(diagnosis.finding(now), listener);
    }
    std::string after(Duration quiet) {
        now += quiet;
        return verdict().code;
    }
};

/// What is on the wire while a host finds no board, and while it polls one.
std::vector<Buffer> searching() {
    std::vector<Buffer> frames;
    for (int i = 0; i < 3; ++i)
        frames.insert(frames.end(), {wire(0xFF, "F0 D9"), wire(0xFF, "F0 D9"), wire(0xFF, "F1 01")});
    return frames;
}

std::vector<Buffer> polling(std::string_view request, std::size_t reply_size) {
    std::mt19937 random(1);
    std::vector<Buffer> frames;
    for (int i = 0; i < 12; ++i) {
        Buffer data(reply_size);
        for (std::uint8_t& byte : data)
            byte = random() % 3 == 0 ? static_cast<std::uint8_t>(random()) : 0;
        frames.insert(frames.end(), {wire(1, request), wire(0, "01 01 " + hex(data))});
    }
    return frames;
}

std::vector<std::vector<Buffer>> kinds_of_traffic() {
    return {searching(), polling("20 02 02", 5), polling("20 02 02 21 02 22 08", 27),
            polling("20 01 03 21 01 25 01 32 01 00", 13), polling("71", 2)};
}

std::string through(const Uart& uart, const std::vector<Buffer>& frames) {
    Scene scene;
    for (const Buffer& frame : frames)
        scene.hear(uart.receive(frame));
    return scene.after(1s);
}

} // namespace

TEST_CASE("the simulated UART passes bytes at about the right speed", "[diagnosis]") {
    const Buffer frame = wire(1, "20 02 02 FF 00 55");
    CHECK(Uart{.sender_baud = 113'000}.receive(frame) == frame);
    CHECK(Uart{.sender_baud = 117'500, .gap_bits = 2.5}.receive(frame) == frame);
    // By hand: 55 inverted is 1 01010101 0, so its first data bit passes for a start bit.
    CHECK(Uart{.swapped = true}.receive(bytes("55")) == bytes("55"));
    CHECK(Uart{.sender_baud = 57'600}.receive(bytes("0F")) == bytes("FE 80"));
}

TEST_CASE("swapped wires are known whatever the UART and the host's pace", "[diagnosis]") {
    const auto traffic = kinds_of_traffic();
    for (std::size_t kind = 0; kind < traffic.size(); ++kind)
        for (const double baud : {114'000.0, 115'200.0, 116'300.0})
            for (const double gap : {0.0, 0.1, 1.0, 2.0, 30.0})
                for (const bool restarts : {false, true}) {
                    CAPTURE(kind, baud, gap, restarts);
                    CHECK(through({baud, true, gap, restarts}, traffic[kind]) == "swapped_wires");
                }
}

TEST_CASE("bytes that are merely inverted count as swapped wires too", "[diagnosis]") {
    for (auto frames : kinds_of_traffic()) {
        for (Buffer& frame : frames)
            for (std::uint8_t& byte : frame)
                byte ^= 0xFFU;
        CHECK(through({}, frames) == "swapped_wires");
    }
}

TEST_CASE("a wrong speed is not taken for swapped wires or damage", "[diagnosis]") {
    const auto traffic = kinds_of_traffic();
    for (std::size_t kind = 0; kind < traffic.size(); ++kind)
        for (const double baud :
             {9600, 19'200, 38'400, 57'600, 76'800, 230'400, 250'000, 460'800, 500'000, 921'600, 1'000'000})
            for (const double gap : {0.0, 1.0})
                for (const bool restarts : {false, true}) {
                    CAPTURE(kind, baud, gap, restarts);
                    CHECK(through({baud, false, gap, restarts}, traffic[kind]) == "wrong_speed");
                }
}

TEST_CASE("a glitch now and then is still silence", "[diagnosis]") {
    Scene scene;
    CHECK(scene.after(0s) == "silence");
    for (int i = 0; i < 100; ++i) {
        scene.hear(bytes("00 FE"));
        REQUIRE(scene.after(6s) == "silence");
    }
}

TEST_CASE("a long frame that is half here is not noise", "[diagnosis]") {
    Scene scene;
    scene.identify(white_io);
    scene.now += 5s;
    Buffer half = wire(1, "70 01 02 00 00 80" + repeated("5A", 128));
    half.resize(70);
    scene.hear(half);
    CHECK(scene.verdict().healthy);
}

TEST_CASE("damage is a fault while it goes on", "[diagnosis]") {
    Scene scene;
    scene.identify(sega);
    scene.poll(10);
    const auto damage = GENERATE(range(0, 4));
    const auto strike = [&] {
        if (damage == 0) {
            scene.hear(spoiled(wire(1, "20 02 02")));
            scene.hear(wire(0, "03"));
        } else if (damage == 1) {
            scene.hear(bytes("E0 01 04 20 02"));
        } else if (damage == 2) {
            scene.say(1, "20 02 02", "03");
        } else {
            scene.say(1, "2F", "01 01 00 00 00 00 00");
        }
        scene.poll(10);
    };
    strike();
    strike();
    CHECK(scene.after(0s) == "ok");
    strike();
    CHECK(scene.after(0s) == "checksum_errors");
    scene.poll(130);
    CHECK(scene.after(0s) == "ok");
}

TEST_CASE("frames that all have bad checksums are not a wrong speed", "[diagnosis]") {
    auto frames = searching();
    std::ranges::transform(frames, frames.begin(), spoiled);
    CHECK(through({}, frames) == "checksum_errors");
}

TEST_CASE("echoes, a Type X's requests to node 00 and stray bytes between frames are no fault",
          "[diagnosis]") {
    Scene scene;
    scene.identify(sega);
    for (int i = 0; i < 20; ++i) {
        scene.poll(1);
        scene.hear(wire(0, "01 01 00 00 00 00 00"));
        scene.hear(wire(0, "03 01"));
        scene.hear(wire(0, "08"));
        scene.hear(bytes("00 00 FF 00 00 FF 00 00"));
        REQUIRE(scene.after(0s) == "ok");
    }
}

TEST_CASE("each place where a host can give up has its verdict", "[diagnosis]") {
    using Attempt = void (*)(Scene&);
    const auto row = GENERATE(values<std::pair<std::string, Attempt>>({
        {"no_address", [](Scene& scene) { scene.reset(); }},
        {"address_unanswered",
         [](Scene& scene) {
             scene.reset();
             scene.say(0xFF, "F1 01");
         }},
        {"sense_not_seen", [](Scene& scene) { scene.address(); }},
        {"stops_after_ident", [](Scene& scene) { scene.identify(sega); }},
        {"stops_after_features",
         [](Scene& scene) {
             scene.identify(sega);
             scene.read_features();
         }},
    }));
    const std::string& code = row.first;
    Scene scene;
    row.second(scene);
    CHECK(scene.after(0s) == "starting");

    SECTION("once, and an hour later") {
        CHECK(scene.after(5s) == code);
        CHECK_FALSE(scene.verdict().healthy);
        CHECK_FALSE(scene.verdict().next_step.empty());
        CHECK(scene.after(1h) == "silence");
        scene.reset();
        CHECK(scene.after(0s) == "starting");
    }
    SECTION("over and over, until it is put right") {
        row.second(scene);
        row.second(scene);
        CHECK(scene.after(0s) == code);
        scene.reset();
        CHECK(scene.after(0s) == code);
        scene.identify(sega);
        scene.poll(1);
        CHECK(scene.after(0s) == "ok");
    }
}

TEST_CASE("a host that does not see sense goes on giving addresses", "[diagnosis]") {
    Scene scene;
    scene.address();
    const auto offers = GENERATE(values<std::array<const char*, 3>>(
        {{"F1 01", "F1 01", "F1 01"}, {"F1 02", "F1 02", "F1 02"}, {"F1 02", "F1 03", "F1 04"}}));
    for (const char* offer : offers)
        scene.say(0xFF, offer);
    CHECK(scene.after(0s) == "sense_not_seen");
    CHECK_THAT(scene.verdict(Listener::board).next_step, contains("0 V"));
    CHECK_THAT(scene.verdict(Listener::board_without_sense).next_step, contains("--sense"));
}

TEST_CASE("a chain of 31, and a host that probes for one board more, are healthy", "[diagnosis]") {
    Scene scene;
    const int boards = GENERATE(1, 31);
    scene.reset();
    for (int node = 1; node <= boards; ++node) {
        scene.say(0xFF, "F1 " + text::hex(node), "01 01");
        REQUIRE(scene.after(0s) == "starting");
    }
    if (boards == 1) {
        scene.say(0xFF, "F1 02");
        for (int i = 0; i < 5; ++i)
            scene.say(2, "11");
    }
    scene.poll(1);
    CHECK(scene.after(0s) == "ok");
}

TEST_CASE("a node that is polled in vain is named", "[diagnosis]") {
    Scene scene;
    for (int i = 0; i < 5; ++i) {
        scene.poll(1);
        scene.say(2, "20 02 02");
    }
    CHECK(scene.after(0s) == "no_reply");
    CHECK_THAT(scene.verdict().sentence, contains("node 2"));
    scene.poll(200);
    CHECK(scene.after(0s) == "ok");
}

TEST_CASE("a System 573 is healthy at every moment of its boot", "[diagnosis]") {
    Scene scene;
    const auto wait = [&](Duration spell) {
        for (const Duration end = scene.now + spell; scene.now < end; scene.now += spell / 50)
            REQUIRE(scene.verdict().healthy);
    };
    for (int boot = 0; boot < 3; ++boot) {
        for (int i = 0; i < 16; ++i)
            scene.say(0x1F, "00 01 02 03");
        for (int i = 0; i < 16; ++i)
            scene.hear(spoiled(wire(0x1F, "00 01 02 03")));
        wait(5s);
        scene.identify(white_io); // the loader, looking for a calendar
        wait(boot == 0 ? 90s : 2s);
        scene.identify(white_io);
        scene.say(1, "14", "01 01 00");
        wait(20s);
        scene.say(1, "70 02 01 C0 00", "01 01");
        wait(1s);
        scene.say(1, "71", "01 01 00 00");
        CHECK(scene.after(0s) == "ok");
        wait(3h);
        CHECK(scene.after(0s) == "idle");
    }
}

TEST_CASE("a host that turns a Konami board down again and again is at fault", "[diagnosis]") {
    Scene scene;
    for (int i = 0; i < 5; ++i)
        scene.identify(white_io);
    CHECK(scene.after(0s) == "stops_after_ident");
}

TEST_CASE("the verdict follows the present", "[diagnosis]") {
    Scene scene;
    for (const Buffer& frame : searching())
        scene.hear(Uart{.swapped = true}.receive(frame));
    CHECK(scene.after(30s) == "swapped_wires");
    SECTION("when the bus stays quiet") {
        CHECK(scene.after(1h) == "silence");
    }
    SECTION("when the wires are put right, and when the game is switched off") {
        scene.identify(sega);
        scene.poll(1);
        CHECK(scene.after(0s) == "ok");
        CHECK(scene.after(5min) == "silence");
        CHECK_THAT(scene.verdict().sentence, contains("5 minutes"));
    }
}

TEST_CASE("noise that held frames by chance leaves no checksum errors behind", "[diagnosis]") {
    Scene scene;
    for (const Buffer& frame : polling("20 02 02 21 02 22 08", 27))
        scene.hear(Uart{.sender_baud = 57'600}.receive(frame));
    scene.hear(bytes("E0 00 00 E0 00 00 E0 18 E0 00 00"));
    CHECK(scene.after(1s) == "wrong_speed");
    scene.identify(sega);
    scene.poll(1);
    CHECK(scene.after(0s) == "ok");
}

TEST_CASE("listening allocates nothing", "[diagnosis]") {
    Buffer stream;
    for (const auto& frames : kinds_of_traffic())
        for (const Buffer& frame : frames)
            for (const Buffer& heard : {frame, spoiled(frame), Uart{.swapped = true}.receive(frame)})
                stream.insert(stream.end(), heard.begin(), heard.end());
    diagnosis::Diagnosis listener;
    const std::size_t before = allocations();
    listener.hear(stream, 1s);
    const diagnosis::Diagnosis copy = listener;
    CHECK(allocations() == before);
    CHECK(copy.finding(1s).state == diagnosis::State::checksum_errors);
}

} // namespace jvs::test
