#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::area_command {
namespace {

struct AreaArguments {
    std::string socket;
    std::string area;
    int device = 0;
};

int set_area(const AreaArguments& arguments) {
    const Json answer =
        ControlClient(arguments.socket)
            .call({{"request", "calendar.area"}, {"area", arguments.area}, {"device", arguments.device}});
    fmt::print("area {}; a cabinet reads it when it boots\n", answer.value("area", ""));
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<AreaArguments>();
    define_socket(command, arguments.socket);
    command.option("--device", arguments.device, "Which device (default: the first calendar)").range(1, 31);
    command.option("CODE", arguments.area, "JA, UA, EA, AA, KA and so on, or 00 to 0F").required();
    command.action([&arguments] { return set_area(arguments); });
}

const Subcommand group("calendar", "The Master Calendar's ledger and its area switch");
const Subcommand subcommand("calendar area", "Change a running calendar's area", define);

} // namespace
} // namespace jvsctl::area_command
