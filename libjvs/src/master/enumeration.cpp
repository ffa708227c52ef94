// Finding the boards on a bus.
#include <jvs/master/master.hpp>

#include "protocol/dialect.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>

namespace jvs {
namespace {

using namespace std::chrono_literals;

constexpr Duration reset_pause = 20ms;
/// The standard gives a board 1 ms to lower sense.
constexpr Duration sense_pause = 2ms;
/// The COMMVER of a board with JVS Dash.
constexpr std::uint8_t dash_version = 0x20;

} // namespace

std::vector<NodeInfo> Master::enumerate() {
    vendor_ = {};
    for (int i = 0; i < 2; ++i) {
        broadcast(std::array<std::uint8_t, 2>{code::reset, reset_argument});
        bus_->pause(reset_pause);
        bus_->set_baud(standard_baud);
    }
    // A line that is low although nobody has an address tells us nothing.
    const bool sense_works = bus_->sense() == Sense::unaddressed;

    const Duration ready_by = bus_->now() + options_.reset_timeout;
    std::vector<NodeInfo> nodes;
    for (int misses = 0; nodes.size() < last_node;) {
        const auto address = static_cast<std::uint8_t>(nodes.size() + 1);
        if (assign_address(address)) {
            nodes.push_back({address});
            misses = 0;
            bus_->pause(sense_pause);
            if (sense_works && bus_->sense() == Sense::addressed)
                break;
        } else if (nodes.empty() ? bus_->now() >= ready_by
                                 : ++misses >= (sense_works ? options_.attempts : 1)) {
            break;
        }
    }
    for (NodeInfo& node : nodes)
        node.identity = identify(node.address);
    return nodes;
}

bool Master::assign_address(std::uint8_t address) {
    if (exchange(broadcast_node, std::array<std::uint8_t, 2>{code::setaddr, address}).ok())
        return true;
    // Perhaps only the reply was lost. Offering the address again would give it to a second board.
    for (int attempt = 0; attempt < 2; ++attempt)
        if (exchange(address, std::array<std::uint8_t, 1>{code::cmdrev}).outcome == Reply::Outcome::answered)
            return true;
    return false;
}

std::vector<std::uint8_t> Master::query(std::uint8_t node, std::uint8_t command) {
    Bytes request(&command, 1);
    const Reply reply = transact(node, request);
    Bytes reports = reply.reports;
    const auto answer = take_answer(reports, take_call(request, {}));
    if (reply.outcome != Reply::Outcome::answered)
        throw Error("node " + std::to_string(node) + " gave no usable reply to command " +
                    text::hex(command) + "; check the wiring and the termination");
    if (!reply.ok() || !answer)
        return {};
    return {answer->data.begin(), answer->data.end()};
}

Identity Master::identify(std::uint8_t node) {
    const auto ident = query(node, code::ioident);
    if (ident.empty())
        throw Error("node " + std::to_string(node) + " refused to give its ident, which every board must");

    // One at a time, because hobby boards often know only some of these.
    const auto byte_of = [&](std::uint8_t command) {
        const auto data = query(node, command);
        return data.empty() ? std::uint8_t{0} : data.front();
    };
    Identity identity{{ident.begin(), ident.end() - 1}};
    identity.command_revision = byte_of(code::cmdrev);
    identity.jvs_revision = byte_of(code::jvsrev);
    identity.comm_version = byte_of(code::commver);
    if (auto list = query(node, code::featchk); !list.empty())
        identity.feature_list = std::move(list);
    if (identity.comm_version >= dash_version)
        identity.speeds = byte_of(code::commsup);
    if (const Dialect* dialect = dialect_of(identity.ident))
        set_vendor_commands(node, dialect->commands);
    return identity;
}

} // namespace jvs
