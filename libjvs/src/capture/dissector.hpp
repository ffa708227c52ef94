#pragma once

#include "capture/request.hpp"
#include "capture/roster.hpp"
#include "capture/splitter.hpp"

namespace jvs::capture {

/// Finds the frames in a stream of records, pairs replies with their requests and splits both into
/// commands. Every byte comes out in a packet, and its memory does not grow with the stream.
class Dissector {
public:
    /// Gives the ident of the board at an address, if it is known by other means than the traffic.
    using Lookup = std::function<std::optional<std::string>(std::uint8_t node)>;

    /// `lookup` is asked when a node that has not been identified gets a vendor's command.
    explicit Dissector(PacketSink sink, Roster roster = {}, Lookup lookup = {});

    void feed(const Record& record);
    /// The bus has fallen silent: passes on a frame that was waiting for the next to explain it.
    void pause();
    /// The stream has ended. Returns false if it did so in the middle of a frame.
    bool finish();

    [[nodiscard]] const Roster& roster() const noexcept { return roster_; }

private:
    /// What is remembered of the frame before.
    struct Previous {
        Packet::Kind kind = Packet::Kind::stray;
        std::uint8_t node = 0;
        Side side = Side::unknown;
        bool paired = false;
        std::vector<std::uint8_t> wire;
    };

    /// A request that may yet be answered.
    struct Pending {
        std::uint8_t node = 0;
        Request* request = nullptr; ///< Null if it was damaged.
        bool retransmit = false;
        std::optional<Time> end;
    };

    /// A frame for node 00 that could be a Type X request or a reply.
    struct Doubtful {
        Record record;
        std::vector<std::uint8_t> wire;
        Request request;
    };

    void on_piece(const Record& piece, const Frame* frame);
    void on_node_zero(const Record& piece, const Frame& frame);
    void settle_doubt(const Frame* next);
    [[nodiscard]] bool is_echo(const Record& piece) const;
    void on_request(const Record& piece, const Frame& frame, bool guessed = false);
    Request& split(const Record& piece, const Frame& frame);
    void on_reply(const Record& piece, const Frame& frame, const Request::Match& match);
    void learn_from(const Packet& reply);
    void on_board(const Record& record);
    void emit_frame(const Packet& packet);

    PacketSink sink_;
    Roster roster_;
    Lookup lookup_;
    Splitter splitter_;
    std::array<Request, 256> last_request_; ///< By node, for RETRANSMIT.
    Request retransmit_;
    Previous previous_;
    std::optional<Pending> pending_;
    Doubtful doubtful_; ///< Its wire is empty when there is none.
    bool type_x_ = false;
};

} // namespace jvs::capture
