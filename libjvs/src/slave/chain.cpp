#include <jvs/slave/chain.hpp>

#include "slave/machine_node.hpp"

#include <jvs/error.hpp>

namespace jvs {

struct Chain::State {
    std::vector<Node> nodes;
    std::optional<MachineNode> machine;
    Sense downstream = Sense::absent;
    std::uint32_t baud = standard_baud;

    Bytes serve(const Frame& frame) {
        if (frame.node == broadcast_node)
            return frame.valid ? broadcast(frame.payload) : Bytes{};
        if (frame.node == master_node) // mostly another board's reply, or the adapter's echo of ours
            return machine ? machine->answer(frame) : Bytes{};
        for (Node& node : nodes)
            if (node.address() == frame.node)
                return node.answer(frame);
        return {};
    }

    Bytes broadcast(Bytes request) {
        while (!request.empty()) {
            const Call call = take_call(request, {});
            if (!call.complete)
                break;
            const std::uint8_t argument = Reader(call.arguments()).u8();
            if (call.command->code == code::reset && argument == reset_argument)
                reset();
            else if (call.command->code == code::commchg)
                change_speed(argument);
            else if (call.command->code == code::setaddr)
                return offer_address(argument);
        }
        return {};
    }

    void reset() {
        baud = standard_baud;
        for (Node& node : nodes)
            node.reset();
    }

    /// One port carries them all, so the speed changes only if every device has it.
    void change_speed(std::uint8_t method) {
        const auto supports = [&](const Node& node) {
            return !node.device().connected() || (node.device().identity().speeds >> method & 1U) != 0;
        };
        if (method == 0 || (method < dash_bauds.size() && std::ranges::all_of(nodes, supports)))
            baud = dash_bauds[method];
    }

    Bytes offer_address(std::uint8_t address) {
        if (downstream == Sense::unaddressed)
            return {};
        const auto farthest = std::find_if(nodes.rbegin(), nodes.rend(), [](const Node& node) {
            return node.device().connected() && node.address() == 0;
        });
        return farthest != nodes.rend() ? farthest->take_address(address) : Bytes{};
    }
};

Chain::Chain() : state_(std::make_unique<State>()) {}
Chain::Chain(Chain&&) noexcept = default;
Chain& Chain::operator=(Chain&&) noexcept = default;
Chain::~Chain() = default;

void Chain::add(Device& device) {
    if (size() == last_node)
        throw UsageError("a JVS chain holds at most 31 devices");
    state_->nodes.emplace_back(device);
    if (!state_->machine && !device.machine_commands().empty())
        state_->machine.emplace(device);
}

std::size_t Chain::size() const noexcept {
    return state_->nodes.size();
}

Bytes Chain::handle(const Frame& frame) {
    const Bytes reply = state_->serve(frame);
    if (state_->machine)
        state_->machine->overhear(frame, reply, state_->downstream);
    return reply;
}

Sense Chain::sense() const noexcept {
    for (const Node& node : state_->nodes)
        if (node.device().connected())
            return node.address() != 0 ? Sense::addressed : Sense::unaddressed;
    return state_->downstream;
}

void Chain::set_downstream(Sense sense) noexcept {
    state_->downstream = sense;
}

std::uint32_t Chain::baud() const noexcept {
    return state_->baud;
}

void Chain::set_baud(std::uint32_t baud) noexcept {
    state_->baud = baud;
}

std::uint8_t Chain::address(std::size_t position) const {
    return state_->nodes.at(position).address();
}

void Chain::set_address(std::size_t position, std::uint8_t address) {
    if (address > last_node)
        throw UsageError("a JVS address is at most 31");
    state_->nodes.at(position).set_address(address);
}

std::string_view Chain::host_ident(std::size_t position) const {
    return state_->nodes.at(position).host_ident();
}

} // namespace jvs
