#pragma once

#include <jvs/link/bus.hpp>
#include <jvs/protocol/command.hpp>
#include <jvs/protocol/identity.hpp>

namespace jvs {

struct MasterOptions {
    /// How long a reply may take to begin. The standard says 1 ms; USB adapters need far more.
    Duration timeout = std::chrono::milliseconds(100);
    /// How many packets one transaction may cost before it fails.
    int attempts = 4;
    /// How long a command that reports busy is offered again.
    Duration busy_timeout = std::chrono::seconds(1);
    /// How long boards get to come back from RESET. The standard allows them a second.
    Duration reset_timeout = std::chrono::seconds(1);
};

/// How a transaction ended.
struct Reply {
    enum class Outcome : std::uint8_t {
        answered,
        silent,      ///< Nothing came back.
        garbled,     ///< Only damaged or misshapen replies came back.
        unconfirmed, ///< The request must not run twice, and there is no telling whether it ran.
    };

    Outcome outcome = Outcome::silent;
    Status status = Status::normal;
    /// What followed the status. take_answer() splits it by command.
    std::vector<std::uint8_t> reports;

    [[nodiscard]] bool ok() const noexcept {
        return outcome == Outcome::answered && status == Status::normal;
    }
};

struct NodeInfo {
    std::uint8_t address = 0;
    Identity identity;
};

/// The host's role. Calls block on the bus, and pass on its exceptions.
class Master {
public:
    /// The bus must outlive the master.
    explicit Master(Bus& bus, MasterOptions options = {}) noexcept : bus_(&bus), options_(options) {}

    /// Resets the bus, then addresses and identifies every board; empty if there is none. It stops
    /// when sense falls or, without a sense line, when an address finds no taker.
    /// Throws Error if a board takes an address and will not identify itself.
    std::vector<NodeInfo> enumerate();

    /// Asks an addressed board who it is, and from then on knows its vendor commands.
    /// Throws Error if it does not say.
    Identity identify(std::uint8_t node);

    /// Names the vendor commands of a board that was not identified.
    void set_vendor_commands(std::uint8_t node, CommandTable commands) { vendor_.at(node) = commands; }
    [[nodiscard]] CommandTable vendor_commands(std::uint8_t node) const noexcept;

    /// Sends a request and returns its reply. A damaged reply is asked for again with RETRANSMIT,
    /// and commands that report busy are offered again. The request itself is repeated only when
    /// that is harmless or the board says it ran nothing, so a coin is never counted twice.
    Reply transact(std::uint8_t node, Bytes request);

    /// Sends a broadcast that has no reply.
    void broadcast(Bytes request);

private:
    Reply deliver(std::uint8_t node, Bytes request);
    Reply exchange(std::uint8_t node, Bytes request);
    void transmit(const WireFrame& frame);
    bool assign_address(std::uint8_t address);
    bool retry_busy(std::uint8_t node, Bytes request, Reply& reply);
    std::vector<std::uint8_t> query(std::uint8_t node, std::uint8_t command);

    Bus* bus_;
    MasterOptions options_;
    std::array<CommandTable, last_node + 1> vendor_{};
    Duration quiet_from_{};
    bool echoes_ = false;
};

} // namespace jvs
