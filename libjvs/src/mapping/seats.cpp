#include "mapping/seats.hpp"

#include "mapping/sight.hpp"

#include <algorithm>

namespace jvs::mapping {
namespace {

constexpr std::size_t most_remembered = 64;

/// The port without its interface: "usb-0000:00:14.0-2".
std::string_view socket_of(const DeviceInfo& device) {
    return std::string_view(device.port).substr(0, device.port.rfind("/input"));
}

/// A gun's buttons and its pointer are parts of one controller. The two halves of a twin adapter
/// share a socket too, but they have the same buttons.
bool are_parts_of_one(const DeviceInfo& a, const DeviceInfo& b) {
    if (a.id != b.id || a.serial != b.serial || socket_of(a) != socket_of(b) || a.codes == b.codes)
        return false;
    if (a.port.empty() && a.serial.empty() && !a.has(ir_x) && !b.has(ir_x))
        return false;
    return std::ranges::none_of(a.codes,
                                [&](Code code) { return code.type == Code::Type::key && b.has(code); });
}

bool are_alike(const DeviceInfo& a, const DeviceInfo& b) {
    return a.name == b.name && a.id == b.id && a.serial == b.serial && a.codes == b.codes;
}

} // namespace

std::optional<Seats::Seat> Seats::take(const DeviceInfo& device, const ControllerProfile& profile,
                                       std::size_t players) {
    Record newcomer{device, profile.companion ? profile.name : ""};
    std::optional<std::size_t> player = profile.player;
    if (!player)
        player = sibling_of(newcomer);
    if (!player)
        player = remembered(newcomer);
    if (!player)
        player = vacancy(newcomer, players);
    if (!player)
        return std::nullopt;

    std::erase_if(records_, [&](const Record& old) {
        return !old.present && are_alike(old.device, device) &&
               (old.seat.player == *player || profile.player);
    });
    if (const auto oldest = std::ranges::find(records_, false, &Record::present);
        oldest != records_.end() && records_.size() >= most_remembered)
        records_.erase(oldest);
    newcomer.seat = {++last_ticket_, *player};
    return records_.emplace_back(std::move(newcomer)).seat;
}

void Seats::leave(Ticket ticket) {
    for (Record& record : records_)
        if (record.seat.ticket == ticket)
            record.present = false;
}

bool Seats::occupied(const std::string& pool, std::size_t player) const {
    return std::ranges::any_of(records_, [&](const Record& record) {
        return record.present && record.pool == pool && record.seat.player == player;
    });
}

std::optional<std::size_t> Seats::sibling_of(const Record& newcomer) const {
    for (const Record& record : records_) {
        const auto completes = [&](const Record& other) {
            return !other.present || other.pool != record.pool || other.seat.player != record.seat.player ||
                   are_parts_of_one(other.device, newcomer.device);
        };
        if (record.present && record.pool == newcomer.pool && std::ranges::all_of(records_, completes))
            return record.seat.player;
    }
    return std::nullopt;
}

/// Controllers of one model with no serial number differ only by where they are plugged in.
std::optional<std::size_t> Seats::remembered(const Record& newcomer) const {
    std::optional<std::pair<bool, std::size_t>> best;
    for (const Record& old : records_) {
        const std::pair rank{old.device.port != newcomer.device.port, old.seat.player};
        if (!old.present && old.pool == newcomer.pool && are_alike(old.device, newcomer.device) &&
            !occupied(old.pool, old.seat.player) && (!best || rank < *best))
            best = rank;
    }
    return best ? std::optional(best->second) : std::nullopt;
}

std::optional<std::size_t> Seats::vacancy(const Record& newcomer, std::size_t players) const {
    for (std::size_t player = 0; player < std::min(players, max_players); ++player)
        if (std::ranges::none_of(records_, [&](const Record& record) {
                return record.pool == newcomer.pool && record.seat.player == player;
            }))
            return player;
    for (std::size_t player = 0; player < max_players; ++player)
        if (!occupied(newcomer.pool, player))
            return player;
    return std::nullopt;
}

} // namespace jvs::mapping
