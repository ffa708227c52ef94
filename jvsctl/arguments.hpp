// Arguments that several subcommands share.
#pragma once

#include "jvsctl/subcommand.hpp"

#include <jvs/master/master.hpp>

namespace jvsctl {

/// For subcommands that are the host of a bus: --port, --sense and --timeout.
struct PortArguments {
    std::string port;
    std::string sense = "none";
    int timeout_ms = 100;
    bool dash = false;

    void define(cli::Command command);
    /// --dash, for those that give out addresses and can then change speed.
    void define_dash(cli::Command command);
    [[nodiscard]] std::unique_ptr<Bus> open() const;
    [[nodiscard]] MasterOptions master_options() const;
};

/// What to tell a user whose port has no board on it.
[[nodiscard]] std::string no_board_words(const std::string& port);

/// --socket, for subcommands that talk to a running daemon. Give the result to ControlClient.
void define_socket(cli::Command command, std::string& socket);

void define_json(cli::Command command, bool& json);

} // namespace jvsctl
