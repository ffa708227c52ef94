#include "jvsctl/traffic/listen.hpp"

#include "linux/capture_reader.hpp"
#include "linux/event_loop.hpp"
#include "linux/wall_clock.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

#include <csignal>

#include <linux/serial.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

namespace jvsctl {
namespace {

using namespace std::chrono_literals;

/// Longer than any reply takes, and than the daemon holds a batch.
constexpr Duration silence_time = 200ms;

const os::Doorbell& stop_bell() {
    static const os::Doorbell bell;
    return bell;
}

/// Waits for a descriptor, and tells the listener of a lull. Returns false once a signal has come.
bool wait_for_more(int fd, const Listener& listener) {
    std::array<pollfd, 2> ready{{{fd, POLLIN, 0}, {stop_bell().fd(), POLLIN, 0}}};
    const timespec lull = os::to_timespec(silence_time);
    listener.caught_up();
    if (::ppoll(ready.data(), ready.size(), &lull, nullptr) == 0) {
        listener.silence();
        listener.caught_up();
    }
    while (::ppoll(ready.data(), ready.size(), nullptr, nullptr) < 0 && errno == EINTR) {
    }
    return ready[1].revents == 0;
}

/// How many times the UART or its driver had no room for a byte. A pty has no such count.
std::uint64_t overruns_of(const os::Port& port) {
    serial_icounter_struct counts{};
    return ::ioctl(port.fd(), TIOCGICOUNT, &counts) == 0 ? counts.overrun + counts.buf_overrun : 0;
}

std::string data_of(const Json& line) {
    const auto bytes = text::parse_hex(line.value("data", ""));
    if (!bytes)
        throw Error("jvsd sent something other than a capture; is it the same release as jvsctl?");
    return std::string(text::as_text(*bytes));
}

} // namespace

void stop_listening_on_signals() {
    std::ignore = stop_bell();
    struct sigaction action {};
    action.sa_handler = [](int) { stop_bell().ring(); };
    action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
    for (const int signal : {SIGINT, SIGTERM})
        ::sigaction(signal, &action, nullptr);
}

void listen(os::Port& port, const Listener& listener) {
    os::WallClock clock;
    std::vector<std::uint8_t> buffer(16 << 10);
    const std::uint64_t overruns = overruns_of(port);
    listener.started();
    for (bool more = true; more;) {
        more = wait_for_more(port.fd(), listener);
        const std::optional<Bytes> bytes = port.read(buffer);
        const Duration arrival = os::now();
        if (!bytes)
            throw os::port_gone(port.device());
        clock.follow();
        listener.record({.bytes = *bytes, .time = clock.date(arrival)});
    }
    if (const std::uint64_t more = overruns_of(port) - overruns; more != 0)
        terminal::warn("the port dropped bytes in " + text::plural(more, "overrun"));
}

void listen(ControlClient& daemon, const Listener& listener) {
    std::optional<Json> line = daemon.call({{"request", "traffic.pcap"}, {"follow", true}});
    listener.started();
    std::string data;
    bool stopping = false;
    const auto next = [&]() -> std::optional<std::string_view> {
        while (!line) {
            // The daemon hands over the batch it holds before it gives its status, so that ends the stream.
            if (!stopping && os::wait_for(stop_bell().fd(), POLLIN, {}) != 0) {
                stopping = true;
                const std::string request = to_line({{"request", "status"}}) + '\n';
                ::send(daemon.fd(), request.data(), request.size(), MSG_NOSIGNAL);
            }
            line = daemon.next(stopping ? 5s : 0s);
            if (stopping && (!line || line->contains("ok")))
                return "";
            if (!line)
                wait_for_more(daemon.fd(), listener);
        }
        data = data_of(*std::exchange(line, std::nullopt));
        return data;
    };
    os::read_capture(next, {listener.record, terminal::warn});
}

} // namespace jvsctl
