#include "support/catch.hpp"

#include "jvsd/bus/downstream.hpp"

using namespace jvsd;
using namespace std::chrono_literals;

TEST_CASE("a SETADDR that we see late stays the downstream board's") {
    DownstreamWatch watch;
    CHECK(watch.at_broadcast(Sense::addressed, 0ms) == Sense::unaddressed); // RESET
    REQUIRE(watch.next_look() == 1ms);
    watch.look(Sense::unaddressed, 1ms);
    CHECK_FALSE(watch.next_look());

    // The board has already taken address 1 and lowered the line.
    CHECK(watch.at_broadcast(Sense::addressed, 20ms) == Sense::unaddressed);
    SECTION("its reply shows that the next one is ours") {
        watch.look(Sense::addressed, 20ms);
    }
    SECTION("so does a look after the settling time, if it lowers sense after replying") {
        watch.look(Sense::unaddressed, 20ms);
        REQUIRE(watch.next_look() == 21ms);
        watch.look(Sense::addressed, 21ms);
    }
    CHECK(watch.at_broadcast(Sense::addressed, 22ms) == Sense::addressed);
}

TEST_CASE("a downstream board that lost its address has the next turn") {
    DownstreamWatch watch;
    watch.look(Sense::addressed, 0ms);
    CHECK(watch.at_broadcast(Sense::unaddressed, 5ms) == Sense::unaddressed);
}
