#pragma once

#include "slave/node.hpp"

#include <jvs/link/bus.hpp>

namespace jvs {

/// A device's place at node 00. Every reply on the bus goes to that node too, our own included if
/// the adapter echoes, and many read as commands: "01 01 00" would restart a Type X. So this
/// follows the whole bus, and answers only what cannot be somebody's reply.
class MachineNode {
public:
    explicit MachineNode(Device& device) noexcept : node_(device, Node::Role::machine) {}

    /// Serves a frame for node 00, if it is a request.
    [[nodiscard]] Bytes answer(const Frame& frame);
    /// To be told of every frame once it is served, with the chain's reply as it goes on the wire.
    void overhear(const Frame& frame, Bytes reply, Sense downstream) noexcept;

private:
    enum class Adapter : std::uint8_t { unknown, quiet, echoing };

    [[nodiscard]] bool take_echo(Bytes payload) noexcept;

    Node node_;
    Decoder decoder_;
    /// Our latest replies that have not come back. There are several, as a late reply may be
    /// overtaken by the next request.
    std::array<WireFrame, 4> unechoed_;
    std::size_t next_ = 0;
    Adapter adapter_ = Adapter::unknown;
    bool just_replied_ = false;
    bool others_turn_ = false;
};

} // namespace jvs
