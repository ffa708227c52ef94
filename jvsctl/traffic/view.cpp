#include "jvsctl/traffic/view.hpp"

#include "jvsctl/traffic/print.hpp"
#include "program/terminal.hpp"
#include "program/traffic_json.hpp"
#include "text/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl {

using capture::Line;
using Kind = capture::Packet::Kind;

View::View(const ViewArguments& arguments, bool prints)
    : arguments_(&arguments), prints_(prints && arguments.write != "-"), nodes_(read_nodes(arguments.nodes)),
      commands_(read_command_names(arguments.commands)),
      narrator_([this](capture::Exchange exchange) { show(exchange); }),
      story_([this](const Line& line) { show(line); }) {
    if (arguments.story && (arguments.json || arguments.hex))
        throw UsageError("--story sums frames up, so it does not go with --json or --hex; use --changes");
    if (!arguments.write.empty())
        pcap_.emplace(arguments.write);
}

void View::take(const capture::Packet& packet) {
    if (packet.kind != Kind::board)
        bytes_ += packet.record.bytes.size();
    frames_ += packet.is_frame() ? 1 : 0;
    good_frames_ += packet.is_frame() && packet.frame.valid ? 1 : 0;
    stray_bytes_ += packet.kind == Kind::stray ? packet.record.bytes.size() : 0;
    lost_bytes_ += packet.record.lost;
    if (packet.kind == Kind::request && !packet.steps.empty() && !packet.board_known)
        unknown_board_ = packet.node;
    timed_ = timed_ || packet.record.time;
    if (pcap_)
        pcap_->add(packet.record);
    if (prints_)
        narrator_.take(packet);
}

bool View::is_wanted(capture::Exchange exchange) const {
    const Line& first = exchange.front();
    if (!nodes_.empty() && !(first.is_frame() && nodes_.contains(first.node)))
        return false;
    return commands_.empty() || std::ranges::any_of(exchange, [&](const Line& line) {
               return std::ranges::any_of(
                   line.parts, [&](const Line::Part& part) { return commands_.contains(part.name()); });
           });
}

void View::show(capture::Exchange exchange) {
    if (!is_wanted(exchange))
        return;
    if (arguments_->story)
        return story_.take(exchange);
    for (const Line& line : exchange)
        if (!(arguments_->changes && line.repeat))
            show(line);
}

void View::show(const Line& line) {
    if (!arguments_->json)
        print_line(line, timed_, arguments_->hex);
    else if (line.is_frame())
        fmt::print("{}\n", to_line(frame_json(line)));
}

void View::flush() {
    if (pcap_)
        pcap_->flush();
    if (std::fflush(stdout) != 0)
        throw os::SystemError("cannot write to standard output");
}

void View::pause() {
    narrator_.flush();
    story_.flush();
}

void View::finish() {
    pause();
    if (bytes_ != 0)
        flush();
    if (unknown_board_)
        terminal::warn(
            fmt::format("node {0} got commands that mean nothing without its ident, which was not seen; "
                        "say what it is, as in --board {0}=white-io or --board {0}=namco",
                        *unknown_board_));
    const bool strays_shown = !prints_ || !(arguments_->json || !nodes_.empty() || !commands_.empty());
    if (stray_bytes_ != 0 && good_frames_ != 0 && !strays_shown)
        terminal::warn(text::plural(stray_bytes_, "stray byte") + " belonged to no frame");
    if (lost_bytes_ != 0)
        terminal::warn("the recorder dropped " + text::plural(lost_bytes_, "byte"));
}

} // namespace jvsctl
