#include "jvsctl/watch/host.hpp"

#include "program/terminal.hpp"

namespace jvsctl {
namespace {

/// Reading a USB adapter's modem lines takes as long as a short poll.
constexpr Duration sense_interval = std::chrono::milliseconds(250);

} // namespace

Host::Host(PortArguments arguments) : arguments_(std::move(arguments)), bookmark_(arguments_.port) {
    open();
}

void Host::open() {
    os::PortBookmark bookmark(arguments_.port);
    bus_ = arguments_.open();
    master_ = std::make_unique<Master>(*bus_, arguments_.master_options());
    bookmark_ = std::move(bookmark);
    arguments_.port = bookmark_.name();
}

std::vector<NodeInfo> Host::find_boards() {
    std::vector<NodeInfo> nodes;
    const bool found = attempt([&] {
        if (!bus_ && !bookmark_.may_be_back())
            return false;
        if (!bus_)
            open();
        nodes = master_->enumerate();
        if (nodes.empty())
            complain("no board answers on " + arguments_.port +
                     "; waiting for one. Check its power, and that Data+ and Data- are not swapped");
        next_sense_look_ = bus_->sense() == Sense::addressed ? std::optional(bus_->now()) : std::nullopt;
        return !nodes.empty();
    });
    if (found)
        last_complaint_.clear();
    return nodes;
}

bool Host::poll(PolledBoard& board, std::vector<PolledBoard::Change>& changes, bool relieve_coin_counters) {
    return attempt([&] {
        if (sense_has_risen() || !board.poll(*master_, changes))
            return false;
        if (relieve_coin_counters)
            board.relieve_coin_counters(*master_);
        return true;
    });
}

/// A board that joins the chain at our end shows in no other way.
bool Host::sense_has_risen() {
    if (!next_sense_look_ || bus_->now() < *next_sense_look_)
        return false;
    next_sense_look_ = bus_->now() + sense_interval;
    return bus_->sense() != Sense::addressed;
}

bool Host::attempt(const std::function<bool()>& work) {
    try {
        return work();
    } catch (const os::PortError& error) {
        if (bus_ || error.cause() != os::PortError::Cause::missing)
            complain(std::string(error.what()) + "; waiting for it");
        // At once: while it is open, an adapter would come back under another name.
        master_.reset();
        bus_.reset();
    } catch (const Error& error) {
        complain(error.what());
    }
    return false;
}

void Host::complain(const std::string& message) {
    if (std::exchange(last_complaint_, message) != message)
        terminal::warn(message);
}

} // namespace jvsctl
