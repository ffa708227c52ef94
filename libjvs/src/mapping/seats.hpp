#pragma once

#include "mapping/controller.hpp"

namespace jvs::mapping {

/// Decides which player a device is, and remembers it for when the device comes back.
class Seats {
public:
    /// Names a seated device until it leaves.
    using Ticket = std::uint32_t;

    struct Seat {
        Ticket ticket = 0;
        std::size_t player = 0;
    };

    /// A newcomer gets the place of one who left only when all of the game's `players` are spoken
    /// for. Returns nothing if even max_players are.
    [[nodiscard]] std::optional<Seat> take(const DeviceInfo& device, const ControllerProfile& profile,
                                           std::size_t players);
    void leave(Ticket ticket);

private:
    struct Record {
        DeviceInfo device;
        std::string pool; ///< Devices are numbered within one: empty, or a companion's file.
        Seat seat;
        bool present = true;
    };

    [[nodiscard]] std::optional<std::size_t> sibling_of(const Record& newcomer) const;
    [[nodiscard]] std::optional<std::size_t> remembered(const Record& newcomer) const;
    [[nodiscard]] std::optional<std::size_t> vacancy(const Record& newcomer, std::size_t players) const;
    [[nodiscard]] bool occupied(const std::string& pool, std::size_t player) const;

    std::vector<Record> records_;
    Ticket last_ticket_ = 0;
};

} // namespace jvs::mapping
