#include "jvsd/web/reception.hpp"

#include "jvsd/web/address.hpp"
#include "linux/files.hpp"
#include "support/catch.hpp"

#include <arpa/inet.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

namespace {

using namespace jvsd::web;

os::Descriptor connect_to(std::uint16_t port) {
    os::Descriptor fd(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    REQUIRE(::connect(fd.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0);
    return fd;
}

/// As if the daemon were slow to answer.
void stay_busy(Peer& peer) {
    const Peer::Busy busy(peer);
    if (peer.write("!"))
        os::wait_for(peer.fd(), POLLIN, std::chrono::minutes(1));
}

} // namespace

TEST_CASE("a connection past the limit is refused at once if all the others wait for the daemon", "[web]") {
    os::Descriptor listener = listen_at({"127.0.0.1", 0});
    const std::uint16_t port = Address::of_socket(listener.get()).port.value_or(0);
    const Reception reception(std::move(listener), stay_busy);

    std::vector<os::Descriptor> served;
    while (served.size() < 40) {
        char sign = 0;
        REQUIRE(::read(served.emplace_back(connect_to(port)).get(), &sign, 1) == 1);
        REQUIRE(sign == '!');
    }
    CHECK(os::read_all(connect_to(port).get(), "the socket", 1024).starts_with("HTTP/1.1 503"));
    for (const os::Descriptor& connection : served)
        CHECK(os::wait_for(connection.get(), POLLIN, {}) == 0);
}
