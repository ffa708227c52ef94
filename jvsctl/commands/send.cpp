#include "jvsctl/arguments.hpp"

#include "program/json.hpp"
#include "protocol/words.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl {
namespace {

struct SendArguments {
    PortArguments bus;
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

Json describe(Bytes request, const Reply& reply, CommandTable vendor) {
    Json commands = Json::array();
    Bytes reports = reply.reports;
    while (!request.empty()) {
        const Call call = take_call(request, vendor);
        const auto answer = take_answer(reports, call);
        if (!answer)
            break;
        commands.push_back({{"name", call.command->name},
                            {"report", to_words(answer->report)},
                            {"data", text::hex(answer->data)}});
    }
    return {{"status", to_words(reply.status)},
            {"payload", text::hex(static_cast<std::uint8_t>(reply.status)) + text::hex(reply.reports, "")},
            {"commands", commands}};
}

int send(const SendArguments& arguments) {
    const std::uint8_t node = read_node(arguments.node);
    const std::vector<std::uint8_t> request = read_request(arguments.bytes);
    const auto bus = arguments.bus.open();
    Master master(*bus, arguments.bus.master_options());
    if (node == broadcast_node && request.front() != code::setaddr) {
        master.broadcast(request);
        return cli::success;
    }

    const Reply reply = master.transact(node, request);
    require_answer(reply, node);
    const Json result = describe(request, reply, master.vendor_commands(node));
    if (arguments.json)
        print_json(result);
    else
        fmt::print("{:02X} {}\n", static_cast<int>(reply.status), text::hex(reply.reports));
    return reply.ok() ? cli::success : cli::failure;
}

void define(cli::Command command) {
    auto& arguments = command.state<SendArguments>();
    arguments.bus.define(command);
    define_json(command, arguments.json);
    command.option("NODE", arguments.node, "The address in hex, or FF to broadcast").required();
    command.option("BYTE", arguments.bytes, "The commands in hex, without framing").required();
    command.action([&arguments] { return send(arguments); });
}

const Subcommand subcommand("send", "Send one request and explain the reply", define);

} // namespace
} // namespace jvsctl
