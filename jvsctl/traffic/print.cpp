#include "jvsctl/traffic/print.hpp"

#include "program/terminal.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

namespace jvsctl {
namespace {

using namespace jvs;
using namespace std::chrono_literals;
using Kind = capture::Packet::Kind;
using terminal::Style;

std::string parties(const capture::Line& line) {
    if (!line.is_frame())
        return "";
    if (line.kind == Kind::request)
        return "host > " + (line.node == broadcast_node ? "all" : std::to_string(line.node));
    // Node 0 does reply to a Type X, and then the request is known.
    return "host < " + (line.node == master_node && line.parts.empty() ? "?" : std::to_string(line.node));
}

} // namespace

std::string delay_words(capture::Time delay) {
    const auto micros = static_cast<double>(delay.count());
    if (delay < 10ms)
        return fmt::format("{} us", delay.count());
    return delay < 1s ? fmt::format("{:.1f} ms", micros / 1e3) : fmt::format("{:.2f} s", micros / 1e6);
}

void print_line(const capture::Line& line, bool timed, bool hex) {
    std::string lead;
    if (timed)
        lead = fmt::format(
            "{:>11} {:>9}  ",
            line.elapsed ? fmt::format("{:.6f}", std::chrono::duration<double>(*line.elapsed).count()) : "",
            line.delay ? "+" + delay_words(*line.delay) : "");
    lead += fmt::format("{:10}  ", parties(line));

    if (line.trouble || line.kind == Kind::request)
        fmt::print("{}{}\n", terminal::styled(Style::dim, lead),
                   terminal::styled(line.trouble ? Style::red : Style::cyan, line.text));
    else
        fmt::print("{}{}\n", terminal::styled(Style::dim, lead), line.text);
    if (hex && line.valid)
        fmt::print("{:{}}{}\n", "", lead.size(), terminal::styled(Style::dim, text::hex(line.payload)));
}

} // namespace jvsctl
