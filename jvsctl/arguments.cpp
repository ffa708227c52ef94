#include "jvsctl/arguments.hpp"

#include <jvs/linux/open_bus.hpp>

namespace jvsctl {

void PortArguments::define(cli::Command command) {
    command.option("--port", port, "A tty or pty, or auto for the only USB adapter")
        .value_name("PORT")
        .required();
    command
        .option("--sense", sense,
                "Sense from the boards: none, cts, dsr, dcd or gpio:[CHIP:]LINE; each takes ,invert")
        .value_name("SPEC");
    command.option("--timeout", timeout_ms, "How long to wait for a reply (default: 100)")
        .value_name("MS")
        .range(1, 60'000);
}

void PortArguments::define_dash(cli::Command command) {
    command.flag("--dash", dash,
                 "JVS Dash: after giving out addresses, go to 1 or 3 Mbit/s if every board can");
}

std::unique_ptr<Bus> PortArguments::open() const {
    return open_bus(port, sense);
}

MasterOptions PortArguments::master_options() const {
    return {.timeout = std::chrono::milliseconds(timeout_ms), .dash = dash};
}

std::string no_board_words(const std::string& port) {
    return "no board answered on " + port + "; check its power, and that Data+ and Data- are not swapped";
}

void define_socket(cli::Command command, std::string& socket) {
    command.option("--socket", socket, "The daemon's control socket (default: $JVSD_SOCKET, or the only one)")
        .value_name("PATH");
}

void define_json(cli::Command command, bool& json) {
    command.flag("--json", json, "Print JSON");
}

} // namespace jvsctl
