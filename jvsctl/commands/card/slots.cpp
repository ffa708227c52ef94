#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"

#include <nlohmann/json.hpp>

namespace jvsctl::slots_command {
namespace {

struct SlotArguments {
    std::string socket;
    int slot = 1;
    int device = 0;
    std::string file;
    bool read_only = false;

    void define(cli::Command command) {
        define_socket(command, socket);
        command.option("--device", device, "Which device (default: the first White I/O)").range(1, 31);
        command.option("SLOT", slot, "1 or 2").required().range(1, 2);
    }

    int send(const char* name) const {
        Json request{{"request", name}, {"slot", slot}, {"device", device}};
        if (!file.empty())
            request["file"] = std::filesystem::absolute(file).string();
        if (read_only)
            request["read_only"] = true;
        ControlClient(socket).call(request);
        return cli::success;
    }
};

void define_insert(cli::Command command) {
    auto& arguments = command.state<SlotArguments>();
    arguments.define(command);
    command.option("FILE", arguments.file, "A raw, .gme or .vgs card (default: the slot's last card)");
    command.flag("--read-only", arguments.read_only, "Let a game read the card, and fail its saves");
    command.action([&arguments] { return arguments.send("card.insert"); });
}

void define_eject(cli::Command command) {
    auto& arguments = command.state<SlotArguments>();
    arguments.define(command);
    command.action([&arguments] { return arguments.send("card.eject"); });
}

const Subcommand insert("card insert", "Put a card into a running daemon's slot", define_insert);
const Subcommand eject("card eject", "Take a card out of a running daemon's slot", define_eject);

} // namespace
} // namespace jvsctl::slots_command
