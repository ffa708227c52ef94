#include "support/catch.hpp"

#include "jvsd/bus/bus_thread.hpp"

#include <jvs/boards/io_board.hpp>

#include <fcntl.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

namespace jvsd::bus_thread_test {
namespace {

/// A bus thread that serves a board at address 1 on a pty, with a reader to block in.
struct Rig {
    Rig() {
        REQUIRE(::grantpt(host.get()) == 0);
        REQUIRE(::unlockpt(host.get()) == 0);
        line.port = os::open_port(::ptsname(host.get()));
        line.reader = line.port->open_reader();
        REQUIRE(line.reader);
        chain.add(board);
        chain.set_address(0, 1);
        bus.run([this](Responder& responder) {
            responder.set_chain(&chain);
            responder.set_line(&line);
        });
    }

    [[nodiscard]] bool answers() const {
        constexpr std::string_view request = "\xE0\x01\x02\x11\x14";
        constexpr std::string_view reply{"\xE0\x00\x04\x01\x01\x13\x19", 7};
        os::write_all(host.get(), request, "the pty");
        std::array<char, 16> buffer{};
        return os::wait_for(host.get(), POLLIN, std::chrono::seconds(30)) != 0 &&
               ::read(host.get(), buffer.data(), buffer.size()) == std::ssize(reply) &&
               std::string_view(buffer.data(), reply.size()) == reply;
    }

    os::Descriptor host{::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)};
    IoBoard board{{.identity = {"test"}}};
    Chain chain;
    Line line;
    os::EventLoop loop;
    BusThread bus{loop, [](const Notice&) {}};
};

// In these two, a wake-up that is lost shows as a hang.
TEST_CASE("an interruption counts although the read has yet to begin", "[bus]") {
    const Rig rig;
    const os::Descriptor reader = rig.line.port->open_reader();
    BlockingRead sleep;
    sleep.prepare();
    std::array<std::uint8_t, 1> buffer{};
    const auto too_late = [&] {
        sleep.interrupt();
        return false;
    };
    CHECK(sleep.read(reader.get(), buffer, too_late).empty());
    CHECK((::fcntl(reader.get(), F_GETFL) & O_NONBLOCK) == 0);
}

TEST_CASE("jobs from several threads and requests are all served", "[bus]") {
    Rig rig;
    constexpr int each = 3000;
    int done = 0;
    const auto submit = [&] {
        for (int job = 0; job < each; ++job)
            rig.bus.run([&](Responder&) { ++done; });
    };
    submit();
    {
        const std::array<std::jthread, 2> others{std::jthread(submit), std::jthread(submit)};
        for (int request = 0; request < 300; ++request)
            REQUIRE(rig.answers());
    }
    CHECK(done == 3 * each);
}

TEST_CASE("a host that makes reads of its pty return at once is still served", "[bus]") {
    Rig rig;
    termios settings{};
    REQUIRE(::tcgetattr(rig.host.get(), &settings) == 0);
    settings.c_cc[VMIN] = 0; // as pySerial does
    REQUIRE(::tcsetattr(rig.host.get(), TCSANOW, &settings) == 0);
    for (int request = 0; request < 3; ++request)
        CHECK(rig.answers());
}

} // namespace
} // namespace jvsd::bus_thread_test
