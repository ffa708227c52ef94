#include "capture/dissector.hpp"
#include "jvsctl/traffic/clone.hpp"
#include "jvsctl/traffic/summary.hpp"
#include "jvsctl/traffic/view.hpp"
#include "linux/capture_reader.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"

namespace jvsctl::decode_command {
namespace {

struct DecodeArguments {
    std::string file;
    bool stats = false;
    std::string profile;
    ViewArguments view;
};

void check(const DecodeArguments& arguments) {
    const ViewArguments& view = arguments.view;
    if (arguments.file.empty() && terminal::is_terminal(stdin))
        throw UsageError("give a capture file, or pipe one in; see 'jvsctl decode --help'");
    const bool filters = view.changes || view.story || !view.commands.empty() ||
                         (!view.nodes.empty() && arguments.profile.empty());
    if (arguments.stats && filters)
        throw UsageError("--stats sums up the whole capture, by node and command; leave the filters out");
    if ((arguments.stats ? 1 : 0) + (view.write == "-" ? 1 : 0) + (arguments.profile == "-" ? 1 : 0) > 1)
        throw UsageError("only one of --stats, -w and --save-profile can go to standard output; name a file");
}

int decode(const DecodeArguments& arguments) {
    check(arguments);
    const std::string file = arguments.file.empty() ? "-" : arguments.file;
    const std::string name = file == "-" ? "standard input" : file;
    const bool clones = !arguments.profile.empty();
    View view(arguments.view, !arguments.stats && !clones);
    capture::Statistics statistics;
    capture::Identities identities;
    capture::Dissector dissector(
        [&](const capture::Packet& packet) {
            view.take(packet);
            if (arguments.stats)
                statistics.add(packet);
            if (clones)
                identities.add(packet);
        },
        arguments.view.boards.roster());

    std::vector<std::string> warnings;
    std::exception_ptr fault;
    auto form = capture::Form::Kind::raw;
    try {
        form = os::read_capture_file(file,
                                     {[&](const capture::Record& record) { dissector.feed(record); },
                                      [&](const std::string& warning) { warnings.push_back(warning); }},
                                     [&] { view.flush(); });
    } catch (const Error&) {
        fault = std::current_exception(); // the frames before it are still shown
    }
    if (!dissector.finish() && !fault && view.good_frames() != 0)
        warnings.push_back(name + ": it ends in the middle of a frame, so it was probably cut off");
    view.finish();
    std::for_each(warnings.begin(), warnings.end(), terminal::warn);
    if (fault)
        std::rethrow_exception(fault);
    // Any noise has an E0 now and then. A few frames that were typed with wrong checksums are another matter.
    if (form == capture::Form::Kind::pcap && view.bytes() == 0)
        terminal::warn(name + ": the bus was silent while it was recorded");
    else if (view.frames() == 0 || (view.good_frames() == 0 && view.bytes() > max_wire_size))
        throw Error(name + ": it has no good JVS frame" +
                    (view.bytes() != 0 ? " in its " + text::plural(view.bytes(), "byte") : "") +
                    "; frames begin with E0, so check that it is a capture, made at 115200 baud with the "
                    "data wires the right way round");

    if (arguments.stats)
        arguments.view.json ? print_summary_json(statistics) : print_summary(statistics);
    if (clones)
        save_profile(identities.finish(), read_nodes(arguments.view.nodes), name, arguments.profile);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<DecodeArguments>();
    command.option("FILE", arguments.file,
                   "pcap, pcapng, raw bytes, hex, a dump or CSV; - for standard input");
    command.flag("--stats", arguments.stats, "Sum up nodes, commands, poll rate, errors and reply delays");
    command
        .option("--save-profile", arguments.profile,
                "Write a profile of the board in the capture; --node chooses among several")
        .value_name("FILE");
    arguments.view.define(command);
    command.footer("Example: jvsctl decode --story boot.pcap");
    command.action([&arguments] { return decode(arguments); });
}

const Subcommand subcommand("decode", "Explain the traffic in a capture file", define);

} // namespace
} // namespace jvsctl::decode_command
