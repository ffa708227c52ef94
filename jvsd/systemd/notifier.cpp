// Tells systemd that the daemon is ready, and feeds its watchdog. The protocol of sd_notify(3) is one
// datagram and promised to stay so; sending it here lets every build run under the unit, with no
// libsystemd.
#include "jvsd/daemon.hpp"

#include "program/log.hpp"
#include "text/text.hpp"

#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

namespace jvsd::notifier_feature {
namespace {

/// Two feeds in a row may be lost before the watchdog bites.
constexpr int feeds_per_timeout = 4;

std::optional<std::int64_t> number_from_environment(const char* name) {
    const char* value = std::getenv(name);
    return value ? text::parse_integer(value) : std::nullopt;
}

/// Nothing if there is no watchdog, or if it watches another process.
std::optional<Duration> feeding_interval() {
    constexpr std::chrono::microseconds longest = std::chrono::hours(1);
    const std::chrono::microseconds timeout(number_from_environment("WATCHDOG_USEC").value_or(0));
    if (timeout.count() <= 0 || number_from_environment("WATCHDOG_PID").value_or(::getpid()) != ::getpid())
        return std::nullopt;
    return std::min(timeout, longest) / feeds_per_timeout;
}

class Notifier final : public Service {
public:
    Notifier(Daemon& daemon, std::string socket)
        : bus_(&daemon.bus), socket_(std::move(socket)), fd_(::socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0)),
          interval_(feeding_interval()), timer_(daemon.loop, [this] { feed(); }),
          on_start_(daemon.started.connect([this] { announce(); })) {}

private:
    void announce() {
        send("READY=1");
        if (interval_)
            timer_.start(*interval_);
    }

    /// The empty job returns only once the bus thread has come round its loop, so a hang in either
    /// thread starves the watchdog.
    void feed() {
        bus_->run([](Responder&) {});
        send("WATCHDOG=1");
        timer_.start(*interval_);
    }

    void send(std::string_view message) {
        sockaddr_un address{AF_UNIX, {}};
        const std::size_t length = socket_.copy(address.sun_path, sizeof address.sun_path);
        if (socket_.starts_with('@')) // the abstract namespace
            address.sun_path[0] = '\0';
        const auto size = static_cast<socklen_t>(offsetof(sockaddr_un, sun_path) + length);
        const bool sent = ::sendto(fd_.get(), message.data(), message.size(), MSG_NOSIGNAL,
                                   reinterpret_cast<const sockaddr*>(&address), size) >= 0;
        if (const int code = errno; !sent && !failing_)
            log::warning("{}", os::SystemError("cannot notify systemd at " + socket_, code).what());
        failing_ = !sent;
    }

    BusThread* bus_;
    std::string socket_;
    os::Descriptor fd_;
    bool failing_ = false;
    std::optional<Duration> interval_;
    os::Timer timer_;
    Connection on_start_;
};

std::unique_ptr<Service> start(Daemon& daemon) {
    const char* socket = std::getenv("NOTIFY_SOCKET");
    return socket && *socket != '\0' ? std::make_unique<Notifier>(daemon, socket) : nullptr;
}

const Feature feature("systemd", {}, start);

} // namespace
} // namespace jvsd::notifier_feature
