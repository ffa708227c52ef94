#pragma once

#include "jvsd/web/peer.hpp"
#include "linux/event_loop.hpp"

#include <list>
#include <thread>

namespace jvsd::web {

/// Accepts connections and gives each a thread. When it is full, the one that has kept us waiting
/// longest makes room, so that stalled browsers lock nobody out. Without browsers it sleeps.
class Reception {
public:
    /// With the pages' own, their control connections stay under the daemon's limit and leave jvsctl some.
    static constexpr std::size_t max_connections = 40;

    /// `serve` is called on the connection's thread, and must end soon after Peer::hang_up.
    Reception(os::Descriptor listener, std::function<void(Peer&)> serve);
    ~Reception();

private:
    struct Guest {
        explicit Guest(os::Descriptor socket) noexcept : peer(std::move(socket)) {}

        Peer peer;
        std::atomic<bool> finished = false;
        std::jthread thread; ///< Last, so that it is joined first.
    };

    void run() noexcept;
    void admit();
    bool make_room();
    void attend(Guest& guest) noexcept;

    os::Descriptor listener_;
    std::function<void(Peer&)> serve_;
    os::Doorbell bell_;
    std::atomic<bool> stopping_ = false;
    std::list<Guest> guests_;
    std::jthread thread_;
};

} // namespace jvsd::web
