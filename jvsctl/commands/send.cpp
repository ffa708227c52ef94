#include "capture/dissector.hpp"
#include "jvsctl/traffic/arguments.hpp"
#include "jvsctl/traffic/print.hpp"
#include "program/traffic_json.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::send_command {
namespace {

constexpr std::array<std::uint8_t, 1> ident_request{code::ioident};

struct SendArguments {
    PortArguments bus;
    BoardArguments boards;
    std::string node;
    std::vector<std::string> bytes;
    bool json = false;
};

std::uint8_t read_node(const std::string& word) {
    const auto bytes = text::parse_hex(word);
    if (!bytes || bytes->size() != 1 || (bytes->front() > last_node && bytes->front() != broadcast_node))
        throw UsageError("'" + word + "' is not a node; give 00 to 1F in hex, or FF to broadcast");
    return bytes->front();
}

std::vector<std::uint8_t> read_request(const std::vector<std::string>& words) {
    std::vector<std::uint8_t> request;
    for (const std::string& word : text::split(text::join(words, " "), ' ')) {
        const auto bytes = text::parse_hex(word);
        if (!bytes && !word.empty())
            throw UsageError("'" + word + "' is not a byte; give hex, as in: 20 02 02");
        if (bytes)
            request.insert(request.end(), bytes->begin(), bytes->end());
    }
    if (request.empty() || request.size() > max_payload)
        throw UsageError(fmt::format("a request has 1 to 254 bytes, and this one has {}", request.size()));
    return request;
}

void require_answer(const Reply& reply, std::uint8_t node) {
    switch (reply.outcome) {
    case Reply::Outcome::answered: return;
    case Reply::Outcome::silent:
        throw Error(
            fmt::format("no reply from node {:02X}; 'jvsctl scan' gives the boards their addresses", node));
    case Reply::Outcome::garbled:
        throw Error(
            fmt::format("only damaged replies from node {:02X}; check the wiring and the termination", node));
    case Reply::Outcome::unconfirmed:
        throw Error(
            fmt::format("no reply from node {:02X}, and the request may have run, so it was not repeated; "
                        "'jvsctl scan' gives the boards their addresses",
                        node));
    }
}

/// A vendor's codes need the board's ident. It is asked for first, so that the reply which the board
/// keeps for RETRANSMIT is the one to the request.
void identify_if_needed(Master& master, std::uint8_t node, Bytes request, capture::Roster& roster) {
    Call call;
    while (!request.empty())
        call = take_call(request, {});
    if (call.command || node == master_node || roster.knows(node))
        return;
    Bytes ask = ident_request;
    const Reply reply = master.transact(node, ask);
    Bytes reports = reply.reports;
    if (const auto answer = take_answer(reports, take_call(ask, {}));
        reply.ok() && answer && !answer->data.empty())
        roster.learn(node, text::as_text(answer->data.first(answer->data.size() - 1)));
}

/// The request's line and, if there was one, the reply's.
std::vector<capture::Line> explain(std::uint8_t node, Bytes request, const Reply* reply,
                                   const capture::Roster& roster) {
    std::vector<capture::Line> lines;
    capture::Dissector dissector([&](const capture::Packet& packet) { lines.push_back(to_line(packet)); },
                                 roster);
    dissector.feed({.bytes = WireFrame(node, request).bytes()});
    if (reply) {
        std::vector<std::uint8_t> payload{static_cast<std::uint8_t>(reply->status)};
        payload.insert(payload.end(), reply->reports.begin(), reply->reports.end());
        dissector.feed({.bytes = WireFrame(master_node, payload).bytes()});
    }
    dissector.finish();
    return lines;
}

int send(const SendArguments& arguments) {
    const std::uint8_t node = read_node(arguments.node);
    const std::vector<std::uint8_t> request = read_request(arguments.bytes);
    capture::Roster roster = arguments.boards.roster();
    if (node == master_node)
        roster.declare(node, nullptr); // so that it is taken for a request
    const auto bus = arguments.bus.open();
    Master master(*bus, arguments.bus.master_options());

    std::optional<Reply> reply;
    if (node == broadcast_node && request.front() != code::setaddr) {
        master.broadcast(request);
    } else {
        identify_if_needed(master, node, request, roster);
        if (node != broadcast_node)
            master.set_vendor_commands(node, roster.vendor_commands(node));
        reply = master.transact(node, request);
        require_answer(*reply, node);
    }

    const std::vector<capture::Line> lines = explain(node, request, reply ? &*reply : nullptr, roster);
    if (arguments.json)
        print_json(frame_json(lines.back()));
    else
        for (const capture::Line& line : lines)
            print_line(line, false, true);
    return !reply || reply->ok() ? cli::success : cli::failure;
}

void define(cli::Command command) {
    auto& arguments = command.state<SendArguments>();
    arguments.bus.define(command);
    arguments.boards.define(command);
    define_json(command, arguments.json);
    command.option("NODE", arguments.node, "The address in hex, or FF to broadcast").required();
    command.option("BYTE", arguments.bytes, "The commands in hex, without framing").required();
    command.action([&arguments] { return send(arguments); });
}

const Subcommand subcommand("send", "Send one request and explain the reply", define);

} // namespace
} // namespace jvsctl::send_command
