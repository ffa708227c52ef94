#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"
#include "program/terminal.hpp"
#include "program/verdict_json.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <numeric>

namespace jvsctl::status_command {
namespace {

struct StatusArguments {
    std::string socket;
    bool json = false;
};

void print_field(std::string_view label, const std::string& value) {
    if (!value.empty())
        fmt::print("{:<12}{}\n", label, text::printable(value));
}

/// The inputs or outputs that are not at rest.
std::string active(const Json& values) {
    std::vector<std::string> words;
    for (const auto& entry : values.items()) {
        const std::string& name = entry.key();
        const bool centred = name.starts_with("analog") || name.ends_with(".x") || name.ends_with(".y");
        if (entry.value().is_number() && entry.value() != (centred ? 0x8000 : 0))
            words.push_back(name + "=" + entry.value().dump());
    }
    return text::join(words, " ");
}

void print_verdict(const diagnosis::Verdict& verdict) {
    fmt::print("{:<12}{}\n", "verdict",
               terminal::styled(verdict.healthy ? terminal::Style::green : terminal::Style::red,
                                text::printable(verdict.sentence)));
    print_field("next step", verdict.next_step);
}

std::string time_text(std::uint64_t microseconds) {
    return microseconds < 1000 ? fmt::format("{} us", microseconds)
                               : fmt::format("{:.4g} ms", static_cast<double>(microseconds) / 1000);
}

/// A histogram knows only the bucket that a share of the replies falls within.
std::string reply_times(const Json& times) {
    const std::vector<std::uint64_t> counts = times.at("counts");
    const std::vector<std::uint64_t> bounds = times.at("bounds_us");
    const std::uint64_t longest = times.at("longest_us");
    const std::uint64_t total = std::accumulate(counts.begin(), counts.end(), std::uint64_t{0});
    const auto within = [&](std::uint64_t percent) {
        std::uint64_t sum = 0;
        for (std::size_t bucket = 0; bucket < bounds.size(); ++bucket)
            if ((sum += counts.at(bucket)) * 100 >= total * percent)
                return time_text(std::min(bounds[bucket], longest));
        return time_text(longest);
    };
    return total == 0 ? ""
                      : fmt::format("half within {}, 99% within {}, longest {}", within(50), within(99),
                                    time_text(longest));
}

void print_bus(const Json& status) {
    print_verdict(status.at("diagnosis"));
    const Json& port = status.at("port");
    print_field("port",
                port.value("name", "") + (port.value("connected", false) ? "" : " (gone; waiting for it)"));
    print_field("sense", port.value("has_sense", false) ? status.value("sense", "") : "no line");
    print_field("real-time", status.value("realtime", false) ? "yes" : "no");
    const auto count = [&](const char* name, std::string_view noun) {
        return text::plural(status.at("counters").at(name).get<std::uint64_t>(), noun);
    };
    print_field("traffic",
                text::join(std::vector{count("requests", "request"), count("replies", "answer"),
                                       count("resets", "reset"), count("checksum_errors", "checksum error"),
                                       count("stray_bytes", "stray byte")}));
    if (status.at("counters").at("unsent_replies") != 0)
        print_field("unsent", count("unsent_replies", "answer") + " that the port had no room for");
    print_field("reply time", reply_times(status.at("reply_times")));
}

void print_device(const Json& device) {
    const Json& address = device.at("address");
    const char* without = device.value("connected", true) ? "no address" : "off the bus";
    fmt::print(
        "\n{}, {}\n",
        terminal::styled(terminal::Style::bold, fmt::format("device {}: {}", device.value("device", 0),
                                                            text::printable(device.value("profile", "")))),
        address.is_null() ? without : "address " + address.dump());
    print_field("  ident", device.value("ident", ""));
    print_field("  host", device.value("host_ident", ""));
    print_field("  inputs", active(device.at("inputs")));
    const Json outputs = device.value("outputs", Json::object());
    print_field("  outputs", active(outputs));
    for (const Json& row : outputs.value("display", Json::array()))
        print_field("  display", std::string(text::trim(row.get<std::string>())));
    for (const Json& line : device.value("summary", Json::array()))
        print_field("  " + line.at(0).get<std::string>(), line.at(1));
}

int show(const StatusArguments& arguments) {
    const Json status = ControlClient(arguments.socket).call({{"request", "status"}});
    if (arguments.json) {
        print_json(status);
        return cli::success;
    }
    print_bus(status);
    for (const Json& line : status.value("summary", Json::array()))
        print_field(line.at(0).get<std::string>(), line.at(1));
    for (const Json& device : status.at("devices"))
        print_device(device);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<StatusArguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.action([&arguments] { return show(arguments); });
}

const Subcommand subcommand("status", "Show a running daemon's verdict on the bus, its traffic and devices",
                            define);

} // namespace
} // namespace jvsctl::status_command
