// Finding the boards on a bus.
#include <jvs/master/master.hpp>

#include "protocol/dialect.hpp"
#include "protocol/rules.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>
#include <jvs/protocol/cursor.hpp>

namespace jvs {
namespace {

using namespace std::chrono_literals;

constexpr Duration reset_pause = 20ms;
/// The standard gives a board 1 ms to lower sense.
constexpr Duration sense_pause = 2ms;

} // namespace

std::vector<NodeInfo> Master::enumerate() {
    std::vector<NodeInfo> nodes = discover();
    for (auto method = static_cast<std::uint8_t>(dash_bauds.size() - 1); method > 0; --method) {
        const auto has_speed = [&](const NodeInfo& node) {
            return (node.identity.speeds >> method & 1U) != 0;
        };
        if (!options_.dash || nodes.empty() || !std::ranges::all_of(nodes, has_speed) ||
            !port_takes(dash_bauds[method]))
            continue;
        change_speed(method);
        if (std::ranges::all_of(nodes, [&](const NodeInfo& node) { return answers(node.address, 2); }))
            break;
        nodes = discover(); // the cable may be too long for that speed
    }
    return nodes;
}

std::vector<NodeInfo> Master::discover() {
    reset();
    std::vector<NodeInfo> nodes(assign_addresses());
    std::uint8_t address = 0;
    for (NodeInfo& node : nodes) {
        node.address = ++address;
        node.identity = identify(address);
    }
    return nodes;
}

void Master::reset() {
    nodes_ = {};
    const auto reset_at = [&](std::uint32_t baud) {
        set_baud(baud);
        for (int i = 0; i < 2; ++i) {
            broadcast(reset_request);
            bus_->pause(reset_pause);
        }
    };
    // A host that died may have left the boards at any speed.
    for (const std::uint32_t baud : dash_bauds)
        if (options_.dash && baud != standard_baud && port_takes(baud))
            reset_at(baud);
    reset_at(standard_baud);
}

/// Returns how many boards took one.
std::uint8_t Master::assign_addresses() {
    // A line that is low although nobody has an address tells us nothing.
    const bool sense_works = bus_->sense() == Sense::unaddressed;
    const Duration ready_by = bus_->now() + options_.reset_timeout;
    std::uint8_t count = 0;
    for (int misses = 0; count < last_node;) {
        if (offer(count + 1)) {
            // Some boards take every address that they are offered, and would pass for 31.
            if (count > 0 && !answers(count, options_.attempts)) {
                for (int attempt = 0; attempt < options_.attempts && !offer(count); ++attempt) {
                }
                break;
            }
            ++count;
            misses = 0;
        } else {
            const bool one_is_due = count == 0 || sense_works;
            if (++misses >= 2 && (!one_is_due || bus_->now() >= ready_by))
                break;
        }
        bus_->pause(sense_pause);
        if (count > 0 && sense_works && bus_->sense() == Sense::addressed)
            break;
    }
    return count;
}

bool Master::offer(std::uint8_t address) {
    const Reply reply = exchange(broadcast_node, std::array<std::uint8_t, 2>{code::setaddr, address});
    if (reply.ok() && Reader(reply.reports).u8() == static_cast<std::uint8_t>(Report::normal))
        return true;
    // Perhaps only the reply was lost. Offering the address again would give it to a second board.
    return answers(address, reply.outcome == Reply::Outcome::silent ? 2 : options_.attempts);
}

/// Whether a board has this address. Damaged replies settle nothing, so they count for half a silence.
bool Master::answers(std::uint8_t address, int silences) {
    for (int patience = 2 * silences; patience > 0;) {
        const Reply reply = exchange(address, std::array<std::uint8_t, 1>{code::cmdrev});
        if (reply.outcome == Reply::Outcome::answered && reply.status != Status::checksum_error)
            return true;
        patience -= reply.outcome == Reply::Outcome::silent ? 2 : 1;
    }
    return false;
}

std::vector<std::uint8_t> Master::query(std::uint8_t node, std::uint8_t command) {
    Bytes request(&command, 1);
    const Reply reply = transact(node, request);
    // Some boards pass over what they do not know in silence; they are still there afterwards.
    if (reply.outcome == Reply::Outcome::silent && command != code::ioident && answers(node, 1))
        return {};
    if (reply.outcome != Reply::Outcome::answered || reply.status == Status::checksum_error)
        throw Error("node " + std::to_string(node) + " gave no usable reply to command " +
                    text::hex(command) + "; check the wiring and the termination");
    Bytes reports = reply.reports;
    const auto answer = take_answer(reports, take_call(request, {}));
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
