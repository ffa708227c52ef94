#include "jvsd/web/reception.hpp"

#include "program/log.hpp"

#include <algorithm>

#include <poll.h>
#include <pthread.h>
#include <sys/socket.h>

namespace jvsd::web {
namespace {

constexpr std::string_view full_answer =
    "HTTP/1.1 503 Service Unavailable\r\nContent-Type: application/json\r\nConnection: close\r\n\r\n"
    R"({"ok":false,"usage":false,"error":"the web server is busy with as many requests as it takes; try again"})";

/// Threads of this class never take a core from another as they wake. Those that it starts inherit both.
void give_way_to_the_bus() noexcept {
    const sched_param parameters{};
    ::pthread_setschedparam(::pthread_self(), SCHED_BATCH, &parameters);
    ::pthread_setname_np(::pthread_self(), "jvsd-web");
}

} // namespace

Reception::Reception(os::Descriptor listener, std::function<void(Peer&)> serve)
    : listener_(std::move(listener)), serve_(std::move(serve)), thread_([this] { run(); }) {}

Reception::~Reception() {
    stopping_ = true;
    bell_.ring();
}

void Reception::run() noexcept {
    give_way_to_the_bus();
    while (!stopping_) {
        std::array<pollfd, 2> ready{{{listener_.get(), POLLIN, 0}, {bell_.fd(), POLLIN, 0}}};
        ::poll(ready.data(), ready.size(), -1);
        bell_.clear();
        guests_.remove_if([](const Guest& guest) { return guest.finished.load(); });
        try {
            if (ready[0].revents != 0)
                admit();
        } catch (const std::exception& error) { // out of descriptors or threads, which may pass
            log::warning("web: {}", error.what());
            os::wait_for(bell_.fd(), POLLIN, std::chrono::seconds(1));
        }
    }
    for (const Guest& guest : guests_)
        guest.peer.hang_up();
}

void Reception::admit() {
    os::Descriptor socket(::accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC));
    if (!socket && (errno == EAGAIN || errno == ECONNABORTED))
        return;
    if (!socket)
        throw os::SystemError("cannot accept a connection");
    if (guests_.size() >= max_connections && !make_room()) {
        ::send(socket.get(), full_answer.data(), full_answer.size(), MSG_DONTWAIT | MSG_NOSIGNAL);
        return;
    }
    std::list<Guest> newcomer; // apart, until it is sure to have a thread
    Guest& guest = newcomer.emplace_back(std::move(socket));
    guest.thread = std::jthread([this, &guest] { attend(guest); });
    guests_.splice(guests_.end(), newcomer);
}

bool Reception::make_room() {
    const auto slowest = std::ranges::min_element(guests_, {}, [](const Guest& guest) {
        return guest.peer.waiting_since().value_or(Peer::Duration::max());
    });
    if (!slowest->peer.evict())
        return false;
    guests_.erase(slowest);
    return true;
}

void Reception::attend(Guest& guest) noexcept {
    try {
        serve_(guest.peer);
    } catch (const std::exception& error) {
        log::debug("web: {}", error.what());
    }
    guest.peer.part();
    guest.finished = true;
    bell_.ring();
}

} // namespace jvsd::web
