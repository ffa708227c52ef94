#include "support/catch.hpp"
#include "support/rig.hpp"

#include <jvs/error.hpp>

#include <random>

using namespace jvs;
using namespace jvs::test;

namespace {

struct Decoded {
    std::uint8_t node;
    Buffer payload;
    bool valid = true;

    bool operator==(const Decoded&) const = default;
};

std::vector<Decoded> decode(Decoder& decoder, Bytes wire) {
    std::vector<Decoded> frames;
    while (const auto frame = decoder.next(wire))
        frames.push_back({frame->node, {frame->payload.begin(), frame->payload.end()}, frame->valid});
    return frames;
}

/// Half of its bytes lie next to the two that are escaped.
std::uint8_t awkward_byte(std::mt19937& random) {
    constexpr std::array<std::uint8_t, 4> near{0xCF, 0xD0, 0xDF, 0xE0};
    return random() % 2 == 0 ? near[random() % near.size()] : static_cast<std::uint8_t>(random());
}

Decoded random_frame(std::mt19937& random) {
    Decoded frame{awkward_byte(random), Buffer(random() % (max_payload + 1))};
    for (std::uint8_t& byte : frame.payload)
        byte = awkward_byte(random);
    return frame;
}

} // namespace

TEST_CASE("frames match those logged from real boards") {
    CHECK(hex(WireFrame(0xFF, bytes("F1 01")).bytes()) == "E0 FF 03 F1 01 F4");
    // A Time Crisis 4 reply, whose SUM is escaped.
    CHECK(hex(WireFrame(
                  0,
                  bytes("01 01 00 00 60 FF 01 80 00 80 00 01 F2 C0 06 40 3D 00 48 C0 87 00 87 00 86 80 85 80 "
                        "01 00 00 00 00 01 01"))
                  .bytes())
              .ends_with("01 01 D0 DF"));
}

TEST_CASE("node and count are escaped too") {
    CHECK(hex(WireFrame(0xE0, bytes("10")).bytes()) == "E0 D0 DF 02 10 F2");
    CHECK(hex(WireFrame(1, Buffer(0xCF)).bytes()).starts_with("E0 01 D0 CF 00"));
}

TEST_CASE("a payload has at most 254 bytes") {
    CHECK(WireFrame(1, Buffer(254, 0xE0)).bytes().size() == 1 + 2 + 2 * 254 + 1);
    CHECK_THROWS_AS(WireFrame(1, Buffer(255)), UsageError);
}

TEST_CASE("damage is reported and does not outlast the next SYNC") {
    Decoder decoder;
    CHECK(decode(decoder, bytes("E0 01 02 11 00")) == std::vector<Decoded>{{1, {0x11}, false}});
    CHECK(decode(decoder, bytes("E0 01 00")) == std::vector<Decoded>{{1, {}, false}});
    CHECK(decode(decoder, bytes("55 AA E0 01 09 D0 E0 01 02 11 14")) == std::vector<Decoded>{{1, {0x11}}});
    CHECK(decoder.discarded() == 6);
}

TEST_CASE("property: frames survive noise between them and any cutting into reads") {
    std::mt19937 random(573);
    for (int round = 0; round < 300; ++round) {
        std::vector<Decoded> sent;
        Buffer wire;
        for (int i = 0; i < 5; ++i) {
            const Decoded abandoned = random_frame(random);
            const WireFrame stump(abandoned.node, abandoned.payload);
            wire.insert(wire.end(), stump.bytes().begin(),
                        stump.bytes().begin() + random() % stump.bytes().size());

            sent.push_back(random_frame(random));
            const WireFrame frame(sent.back().node, sent.back().payload);
            REQUIRE(std::ranges::count(frame.bytes(), sync_byte) == 1);
            wire.insert(wire.end(), frame.bytes().begin(), frame.bytes().end());
        }

        Decoder decoder;
        std::vector<Decoded> received;
        for (Reader rest(wire); !rest.rest().empty();)
            for (const Decoded& frame : decode(decoder, rest.take(1 + random() % 600)))
                received.push_back(frame);
        REQUIRE(received == sent);
    }
}

TEST_CASE("property: a changed payload byte never passes the checksum") {
    std::mt19937 random(885);
    for (int round = 0; round < 2000; ++round) {
        Buffer payload(1 + random() % 40);
        for (std::uint8_t& byte : payload)
            byte = static_cast<std::uint8_t>(random() % 0x80);
        const WireFrame frame(1, payload);
        Buffer wire(frame.bytes().begin(), frame.bytes().end());
        wire[3 + random() % payload.size()] ^= static_cast<std::uint8_t>(1 + random() % 0x7F);
        Decoder decoder;
        REQUIRE_FALSE(decode(decoder, wire).at(0).valid);
    }
}
