#include "jvsctl/traffic/summary.hpp"

#include "capture/words/phrase.hpp"
#include "jvsctl/traffic/print.hpp"
#include "program/json.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl {
namespace {

using namespace jvs;
using capture::Statistics;

struct ErrorKind {
    std::uint64_t Statistics::Errors::*count;
    const char* key;
    const char* label;
};

constexpr auto error_kinds = std::to_array<ErrorKind>({
    {&Statistics::Errors::bad_checksums, "bad_checksums", "bad checksums"},
    {&Statistics::Errors::missing_replies, "missing_replies", "missing replies"},
    {&Statistics::Errors::lone_replies, "lone_replies", "replies without a request"},
    {&Statistics::Errors::misfit_replies, "misfit_replies", "replies that do not fit"},
    {&Statistics::Errors::error_statuses, "error_statuses", "error statuses"},
    {&Statistics::Errors::error_reports, "error_reports", "error reports"},
    {&Statistics::Errors::busy_reports, "busy_reports", "busy reports"},
    {&Statistics::Errors::retransmits, "retransmits", "retransmits"},
    {&Statistics::Errors::stray_bytes, "stray_bytes", "stray bytes"},
    {&Statistics::Errors::lost_bytes, "lost_bytes", "bytes dropped by the recorder"},
});

std::optional<double> seconds_of(const Statistics& statistics) {
    if (!statistics.first || !statistics.last)
        return std::nullopt;
    return std::chrono::duration<double>(*statistics.last - *statistics.first).count();
}

/// The commonest first. Two tables may have a row of one name.
std::vector<std::pair<std::string, std::uint64_t>> commands_of(const Statistics::Node& node) {
    std::map<std::string, std::uint64_t> counts;
    for (const Statistics::Use& use : node.uses)
        counts[std::string(use.command ? use.command->name : "unknown")] += use.count;
    std::vector<std::pair<std::string, std::uint64_t>> commands(counts.begin(), counts.end());
    std::stable_sort(commands.begin(), commands.end(),
                     [](const auto& one, const auto& other) { return one.second > other.second; });
    return commands;
}

void print_node(std::size_t address, const Statistics::Node& node) {
    fmt::print("\n{}\n",
               terminal::styled(terminal::Style::bold,
                                address == broadcast_node ? "broadcasts" : fmt::format("node {}", address)));
    for (const std::string& ident : node.idents)
        fmt::print("  ident        {}\n", capture::quoted(text::as_bytes(ident)));
    fmt::print("  requests     {}\n  replies      {}\n", node.requests, node.replies);
    if (const auto rate = node.poll_rate(); rate && address != broadcast_node)
        fmt::print("  poll rate    {:.1f} Hz\n", *rate);
    if (const capture::Histogram& delays = node.delays; delays.count() != 0)
        fmt::print("  reply delay  least {}, median {}, 99th percentile {}, most {}\n",
                   delay_words(delays.least()), delay_words(delays.percentile(50)),
                   delay_words(delays.percentile(99)), delay_words(delays.most()));
    const char* label = "commands";
    for (const auto& [name, count] : commands_of(node))
        fmt::print("  {:13}{:16}{}\n", std::exchange(label, ""), name, count);
}

Json node_json(std::size_t address, const Statistics::Node& node) {
    Json entry{{"node", address},         {"idents", node.idents},      {"requests", node.requests},
               {"replies", node.replies}, {"commands", Json::object()}, {"poll_rate_hz", nullptr},
               {"delay_us", nullptr}};
    for (const auto& [name, count] : commands_of(node))
        entry["commands"][name] = count;
    if (const auto rate = node.poll_rate(); rate && address != broadcast_node)
        entry["poll_rate_hz"] = *rate;
    if (const capture::Histogram& delays = node.delays; delays.count() != 0)
        entry["delay_us"] = {{"least", delays.least().count()},
                             {"median", delays.percentile(50).count()},
                             {"p99", delays.percentile(99).count()},
                             {"most", delays.most().count()}};
    return entry;
}

} // namespace

void print_summary(const Statistics& statistics) {
    const auto seconds = seconds_of(statistics);
    fmt::print("{} in {}, {}\n", text::plural(statistics.frames, "frame"),
               text::plural(statistics.bytes, "byte"),
               seconds ? fmt::format("over {:.3f} s", *seconds)
                       : "without times, so with no poll rate or reply delays");
    fmt::print("  requests     {}\n  replies      {}\n", statistics.requests, statistics.replies);
    if (statistics.echoes != 0)
        fmt::print("  echoes       {}\n", statistics.echoes);
    std::vector<std::string> errors;
    for (const ErrorKind& kind : error_kinds)
        if (statistics.errors.*kind.count != 0)
            errors.push_back(fmt::format("{}: {}", kind.label, statistics.errors.*kind.count));
    fmt::print("  errors       {}\n", errors.empty() ? "none" : text::join(errors, "\n               "));
    for (std::size_t address = 0; address < statistics.nodes.size(); ++address)
        if (statistics.nodes[address].requests != 0)
            print_node(address, statistics.nodes[address]);
}

void print_summary_json(const Statistics& statistics) {
    const auto seconds = seconds_of(statistics);
    Json summary{{"bytes", statistics.bytes},       {"frames", statistics.frames},
                 {"requests", statistics.requests}, {"replies", statistics.replies},
                 {"echoes", statistics.echoes},     {"seconds", seconds ? Json(*seconds) : Json()},
                 {"nodes", Json::array()}};
    for (const ErrorKind& kind : error_kinds)
        summary["errors"][kind.key] = statistics.errors.*kind.count;
    for (std::size_t address = 0; address < statistics.nodes.size(); ++address)
        if (statistics.nodes[address].requests != 0)
            summary["nodes"].push_back(node_json(address, statistics.nodes[address]));
    print_json(summary);
}

} // namespace jvsctl
