#include "capture/dissector.hpp"
#include "capture/speed.hpp"
#include "jvsctl/traffic/listen.hpp"
#include "jvsctl/traffic/source.hpp"
#include "jvsctl/traffic/view.hpp"
#include "program/terminal.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

namespace jvsctl::sniff_command {
namespace {

struct SniffArguments {
    std::string port;
    std::string socket;
    int baud = standard_baud;
    ViewArguments view;
};

/// Keeps a port at the speed of a bus that has JVS Dash.
class SpeedFollower {
public:
    SpeedFollower(os::Port* port, std::uint32_t baud) : port_(port), first_baud_(baud) {

        if (port_ && !change_to(baud))
            throw Error(fmt::format("port {} does not take {} baud; use another adapter",
                                    port_->device().string(), baud));
    }

    void take(const capture::Packet& packet) {
        // A host that restarts is back at the standard speed, and its RESET comes only as noise.
        constexpr std::size_t most_noise = 8;
        const bool is_good = packet.is_frame() && packet.frame.valid;
        noise_ =
            is_good || packet.kind != capture::Packet::Kind::stray ? 0 : noise_ + packet.record.bytes.size();
        const auto baud =
            is_good ? capture::baud_after(packet.frame.node, packet.frame.payload) : std::nullopt;
        if (port_ && baud && !change_to(*baud))
            terminal::warn(fmt::format("the bus went to {} baud, which the port does not take", *baud));
        if (port_ && noise_ > most_noise && first_baud_ == standard_baud)
            change_to(standard_baud);
    }

private:
    bool change_to(std::uint32_t baud) { return std::exchange(baud_, baud) == baud || port_->set_baud(baud); }

    os::Port* port_;
    std::uint32_t first_baud_;
    std::uint32_t baud_ = standard_baud;
    std::size_t noise_ = 0;
};

int sniff(const SniffArguments& arguments) {
    if (std::ranges::count(dash_bauds, static_cast<std::uint32_t>(arguments.baud)) == 0)
        throw UsageError("--baud: JVS runs at 115200, 1000000 or 3000000");
    View view(arguments.view, true);
    const capture::Roster roster = arguments.view.boards.roster();
    stop_listening_on_signals();
    Source source = open_source(arguments.port, arguments.socket);
    SpeedFollower speed(source.port.get(), arguments.baud);
    capture::Dissector dissector(
        [&](const capture::Packet& packet) {
            speed.take(packet);
            view.take(packet);
        },
        roster);

    const std::string place = source.port ? "on " + source.port->device().string() : "through jvsd";
    const Listener listener{.started =
                                [&] {
                                    view.flush();
                                    fmt::print(stderr, "listening {}; stop with Ctrl-C\n",
                                               text::printable(place));
                                },
                            .record = [&](const capture::Record& record) { dissector.feed(record); },
                            .caught_up = [&] { view.flush(); },
                            .silence =
                                [&] {
                                    dissector.pause();
                                    view.pause();
                                }};
    std::exception_ptr fault;
    try {
        source.port ? listen(*source.port, listener) : listen(*source.daemon, listener);
    } catch (const Error&) {
        fault = std::current_exception(); // what was heard until then is still shown and recorded
    }
    dissector.finish();
    view.finish();
    if (view.bytes() != 0 && view.good_frames() == 0)
        terminal::warn(
            "there were bytes, but no good frame; 'jvsctl doctor' tells swapped wires from a wrong speed");
    if (fault)
        std::rethrow_exception(fault);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<SniffArguments>();
    command
        .option("--port", arguments.port, "A tty, auto, or pty:PATH (default: the bus of the running jvsd)")
        .value_name("PORT");
    define_socket(command, arguments.socket);
    command.option("--baud", arguments.baud,
                   "The speed to start at, on a bus that is already in JVS Dash (default: 115200)");
    arguments.view.define(command);
    command.footer("Example: jvsctl sniff --port /dev/ttyUSB1 --changes -w boot.pcap");
    command.action([&arguments] { return sniff(arguments); });
}

const Subcommand subcommand("sniff", "Show a bus's traffic in words, without ever transmitting", define);

} // namespace
} // namespace jvsctl::sniff_command
