#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"

#include <nlohmann/json.hpp>

namespace jvsctl::set_command {
namespace {

struct SetArguments {
    std::string socket;
    std::vector<std::string> assignments;
};

int set(const SetArguments& arguments) {
    // A name that comes again starts another request, so that `p1.start=1 p1.start=0` is a tap.
    std::vector<Json> batches{Json::object()};
    for (const std::string& assignment : arguments.assignments) {
        const std::size_t equals = assignment.find('=');
        if (equals == std::string::npos)
            throw UsageError("'" + assignment + "' has no value; write NAME=VALUE, as in p1.start=1");
        const std::string name = assignment.substr(0, equals);
        if (batches.back().contains(name))
            batches.push_back(Json::object());
        batches.back()[name] = assignment.substr(equals + 1);
    }
    ControlClient daemon(arguments.socket);
    for (const Json& inputs : batches)
        daemon.call({{"request", "set"}, {"inputs", inputs}});
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<SetArguments>();
    define_socket(command, arguments.socket);
    command
        .option("INPUT", arguments.assignments,
                "NAME=VALUE: p1.start=1, analog1=0x8000; 2:test=1 is for device 2")
        .required();
    command.action([&arguments] { return set(arguments); });
}

const Subcommand subcommand("set", "Set inputs of a running daemon", define);

} // namespace
} // namespace jvsctl::set_command
