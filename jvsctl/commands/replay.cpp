#include "capture/replayer.hpp"
#include "jvsctl/traffic/arguments.hpp"
#include "linux/capture_reader.hpp"
#include "linux/port.hpp"
#include "program/terminal.hpp"
#include "program/traffic_json.hpp"
#include "text/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::replay_command {
namespace {

using capture::Line;
using capture::Replayer;

struct ReplayArguments {
    std::string file;
    PortArguments bus;
    BoardArguments boards;
    std::vector<std::string> ignored;
    bool fast = false;
    bool allow_writes = false;
    bool json = false;
};

/// Only the parts that differ, where that can be told.
std::string reply_words(const Line* reply, std::span<const std::size_t> parts) {
    if (!reply)
        return "no reply";
    std::vector<std::string> words;
    for (const std::size_t index : parts)
        words.push_back(reply->parts[index].text.empty() ? "ok" : reply->parts[index].text);
    return words.empty() ? reply->text : text::join(words, "; ");
}

void print_difference(const Replayer::Difference& difference) {
    std::string expected = reply_words(difference.expected, difference.parts);
    std::string actual = reply_words(difference.actual, difference.parts);
    if (expected == actual && difference.expected && difference.actual) { // words abridge long data
        expected = text::hex(difference.expected->payload);
        actual = text::hex(difference.actual->payload);
    }
    fmt::print("request {} to node {}: {}\n  capture: {}\n  port:    {}\n", difference.number,
               difference.request.node, difference.request.text,
               terminal::styled(terminal::Style::green, expected),
               terminal::styled(terminal::Style::red, actual));
    std::fflush(stdout);
}

void print_difference_json(const Replayer::Difference& difference) {
    print_json({{"number", difference.number},
                {"request", frame_json(difference.request)},
                {"expected", difference.expected ? frame_json(*difference.expected) : Json()},
                {"actual", difference.actual ? frame_json(*difference.actual) : Json()}});
}

void print_totals(const Replayer::Totals& totals, bool json) {
    if (json)
        return print_json({{"requests", totals.requests},
                           {"same", totals.same},
                           {"different", totals.different},
                           {"unchecked", totals.unchecked}});
    fmt::print("{}: {} answered as in the capture, {} differently{}\n",
               text::plural(totals.requests, "request"), totals.same, totals.different,
               totals.unchecked != 0
                   ? fmt::format(", {} with no whole reply in it to compare", totals.unchecked)
                   : "");
}

int replay(const ReplayArguments& arguments) {
    const capture::Roster roster = arguments.boards.roster();
    Replayer::Options options{.timeout = arguments.bus.master_options().timeout,
                              .allow_writes =
                                  arguments.allow_writes || os::is_pty(os::port_path(arguments.bus.port)),
                              .ignored = read_command_names(arguments.ignored)};
    if (arguments.fast)
        options.longest_pause = {};
    const auto bus = arguments.bus.open();
    Replayer replayer(*bus, options, roster, arguments.json ? print_difference_json : print_difference);
    capture::Dissector dissector([&](const capture::Packet& packet) { replayer.take(packet); }, roster);
    os::read_capture_file(arguments.file,
                          {[&](const capture::Record& record) { dissector.feed(record); }, terminal::warn});
    dissector.finish();

    const Replayer::Totals totals = replayer.finish();
    if (totals.requests == 0)
        throw Error(arguments.file + ": it has no request to play; 'jvsctl decode' shows what it has");
    if (totals.enumerated)
        terminal::warn(
            "the capture begins after enumeration, so the boards were first reset and given addresses");
    print_totals(totals, arguments.json);
    return totals.different == 0 ? cli::success : cli::failure;
}

void define(cli::Command command) {
    auto& arguments = command.state<ReplayArguments>();
    command.option("FILE", arguments.file, "Any capture that 'jvsctl decode' reads; - for standard input")
        .required();
    arguments.bus.define(command);
    arguments.boards.define(command);
    command.option("--ignore", arguments.ignored, "A command whose data may differ, such as ANLINP or CLOCK")
        .value_name("NAME");
    command.flag("--fast", arguments.fast, "Leave out the capture's pauses");
    command.flag("--allow-writes", arguments.allow_writes,
                 "On a real port, play writes to memory cards and security plates too");
    define_json(command, arguments.json);
    command.action([&arguments] { return replay(arguments); });
}

const Subcommand subcommand("replay",
                            "Play a capture's requests to a port, and show where the replies differ", define);

} // namespace
} // namespace jvsctl::replay_command
