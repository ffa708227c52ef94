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
    /// JVS Dash: whether enumerate() ends by changing to the highest speed that the port and all boards have.
    bool dash = false;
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
    Master(const Master&) = delete;
    Master& operator=(const Master&) = delete;
    /// Takes the boards back from a JVS Dash speed, so that the next host can reach them.
    ~Master();

    /// Resets the bus, then addresses and identifies every board; empty if there is none. It stops
    /// when sense falls or, without a sense line, when an address finds no taker.
    /// Throws Error if a board takes an address and will not identify itself.
    std::vector<NodeInfo> enumerate();

    /// The speed that enumerate() left the bus at.
    [[nodiscard]] std::uint32_t baud() const noexcept { return baud_; }

    /// Asks an addressed board who it is, and from then on knows its vendor commands.
    /// Throws Error if it does not say.
    Identity identify(std::uint8_t node);

    /// Names the vendor commands of a board that was not identified.
    void set_vendor_commands(std::uint8_t node, CommandTable commands) { nodes_.at(node).vendor = commands; }
    [[nodiscard]] CommandTable vendor_commands(std::uint8_t node) const noexcept;

    /// Sends a request and returns its reply. A damaged reply is asked for again with RETRANSMIT,
    /// and commands that report busy are offered again. The request itself is repeated only when
    /// that is harmless or the board shows that it ran nothing, so a coin is never counted twice.
    Reply transact(std::uint8_t node, Bytes request);

    /// Sends a broadcast that has no reply.
    void broadcast(Bytes request);

private:
    struct Node {
        CommandTable vendor;
        /// The reports that RETRANSMIT would bring if no new request had arrived; empty if unknown.
        std::vector<std::uint8_t> last_reports;
    };

    void transmit(const WireFrame& frame);
    void drain(Duration silence);
    Reply exchange(std::uint8_t node, Bytes request);

    Reply deliver(std::uint8_t node, Bytes request);
    bool retry_busy(std::uint8_t node, Bytes request, Reply& reply);

    void reset();
    std::vector<NodeInfo> discover();
    std::uint8_t assign_addresses();
    bool offer(std::uint8_t address);
    bool answers(std::uint8_t address, int silences);
    std::vector<std::uint8_t> query(std::uint8_t node, std::uint8_t command);

    bool port_takes(std::uint32_t baud);
    void set_baud(std::uint32_t baud);
    void change_speed(std::uint8_t method);

    Bus* bus_;
    MasterOptions options_;
    std::array<Node, last_node + 1> nodes_{};
    Duration quiet_from_{};
    std::uint32_t baud_ = standard_baud;
    bool echoes_ = false;
    bool reply_owed_ = false;
};

} // namespace jvs
