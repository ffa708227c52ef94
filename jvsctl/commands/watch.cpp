#include "jvsctl/watch/typed_lines.hpp"
#include "jvsctl/watch/watcher.hpp"

#include "program/terminal.hpp"

#include <csignal>
#include <thread>

namespace jvsctl::watch_command {
namespace {

constexpr Duration retry_pause = std::chrono::milliseconds(100);

struct WatchArguments {
    PortArguments bus;
    std::vector<std::string> outputs;
    int interval_ms = 2;
    bool uinput = false;
    bool json = false;
};

volatile std::sig_atomic_t stopping = 0;

/// Whatever ends us, the outputs must be turned off first.
void stop_on_signals() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
        if (std::signal(signal, [](int) { stopping = 1; }) == SIG_IGN && signal == SIGHUP)
            std::signal(signal, SIG_IGN); // under nohup
}

std::unique_ptr<BoardView> choose_view(bool json) {
    const char* kind = std::getenv("TERM");
    const bool can_draw = terminal::is_terminal(stdout) && kind && std::string_view(kind) != "dumb";
    return can_draw && !json ? make_panel_view() : make_line_view(json);
}

void obey(const std::string& line, Watcher& watcher) {
    try {
        watcher.set(OutputSetting(line));
    } catch (const UsageError& error) {
        terminal::warn(error.what());
    }
}

int watch(const WatchArguments& arguments) {
    std::vector<OutputSetting> settings(arguments.outputs.begin(), arguments.outputs.end());
    if (arguments.uinput)
        os::UinputDevice::require_access();
    TypedLines typed;
    stop_on_signals();
    Host host(arguments.bus);
    const std::unique_ptr<BoardView> view = choose_view(arguments.json);
    Watcher watcher(host, *view, arguments.uinput, std::move(settings));

    while (stopping == 0) {
        const Duration next = os::now() + std::chrono::milliseconds(arguments.interval_ms);
        if (!watcher.step()) {
            std::this_thread::sleep_for(retry_pause); // what is typed meanwhile waits for the boards
            continue;
        }
        for (const std::string& line : typed.until(next))
            obey(line, watcher);
    }
    watcher.turn_outputs_off();
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<WatchArguments>();
    arguments.bus.define(command);
    arguments.bus.define_dash(command);
    define_json(command, arguments.json);
    command.flag("--uinput", arguments.uinput, "Make each player a Linux gamepad");
    command.option("--interval", arguments.interval_ms, "The least time from poll to poll (default: 2)")
        .value_name("MS")
        .range(0, 1000);
    command.option("OUTPUT", arguments.outputs,
                   "NAME=VALUE: out1=1, aout1=0x8000, display=TEXT; 2:out1=1 is for node 2");
    command.footer("More outputs can be typed or piped in, one a line.");
    command.action([&arguments] { return watch(arguments); });
}

const Subcommand subcommand("watch", "Be the host of real boards: show their inputs and set their outputs",
                            define);

} // namespace
} // namespace jvsctl::watch_command
