#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::coin_command {
namespace {

struct CoinArguments {
    std::string socket;
    int slot = 1;
    int count = 1;
    int device = 0;
    bool json = false;
};

int coin(const CoinArguments& arguments) {
    Json request{{"request", "coin"}, {"slot", arguments.slot}, {"count", arguments.count}};
    if (arguments.device != 0)
        request["device"] = arguments.device;
    const Json answer = ControlClient(arguments.socket).call(request);
    if (arguments.json)
        print_json(answer);
    else
        fmt::print("coin{} = {}\n", arguments.slot, answer.at("coins").get<int>());
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<CoinArguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.option("SLOT", arguments.slot, "The coin slot, from 1").required().range(1, 255);
    command.option("--count", arguments.count, "How many coins (default: 1)").range(1, 16383);
    command.option("--device", arguments.device, "Which device (default: the first with that slot)")
        .range(1, 31);
    command.action([&arguments] { return coin(arguments); });
}

const Subcommand subcommand("coin", "Drop a coin into a running daemon", define);

} // namespace
} // namespace jvsctl::coin_command
