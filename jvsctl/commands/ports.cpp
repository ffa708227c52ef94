#include "jvsctl/arguments.hpp"

#include "linux/adapters.hpp"
#include "linux/port.hpp"
#include "linux/processes.hpp"
#include "program/json.hpp"
#include "program/terminal.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::ports_command {
namespace {

struct PortsArguments {
    bool json = false;
};

std::string stable_name(const os::Adapter& adapter) {
    const std::string name = adapter.tty.empty() ? "" : os::stable_port_name(adapter.tty);
    return name != adapter.tty ? name : "";
}

Json to_json(const os::Adapter& adapter) {
    const auto known = [](const std::string& value) { return value.empty() ? Json() : Json(value); };
    Json holders = Json::array();
    for (const os::Process& process : os::holders_of(adapter.node()))
        holders.push_back({{"pid", process.pid}, {"name", process.name}});
    return {{"tty", known(adapter.tty)},
            {"stable_name", known(stable_name(adapter))},
            {"chip", known(adapter.chip)},
            {"usb_id", known(adapter.usb_id)},
            {"product", known(adapter.product)},
            {"serial", known(adapter.serial)},
            {"driver", known(adapter.driver)},
            {"latency_timer_ms", adapter.latency_timer ? Json(*adapter.latency_timer) : Json()},
            {"holders", holders}};
}

void print(const std::vector<os::Adapter>& adapters) {
    const auto known = [](const std::string& value) { return value.empty() ? "-" : value; };
    std::vector<std::vector<std::string>> rows{
        {"TTY", "CHIP", "USB ID", "SERIAL", "DRIVER", "LATENCY", "HELD BY"}};
    for (const os::Adapter& adapter : adapters)
        rows.push_back({known(adapter.tty), known(adapter.chip.empty() ? adapter.product : adapter.chip),
                        known(adapter.usb_id), known(adapter.serial), known(adapter.driver),
                        adapter.latency_timer ? fmt::format("{} ms", *adapter.latency_timer) : "-",
                        known(to_words(os::holders_of(adapter.node())))});
    terminal::print_table(rows);
    for (const os::Adapter& adapter : adapters)
        if (adapter.tty.empty())
            terminal::warn(fmt::format("the {} at {} has no tty: {}", adapter.chip, adapter.usb_node.string(),
                                       missing_tty_advice(adapter)));
}

int list(const PortsArguments& arguments) {
    const std::vector<os::Adapter> adapters = os::list_adapters();
    if (arguments.json) {
        Json ports = Json::array();
        std::transform(adapters.begin(), adapters.end(), std::back_inserter(ports), to_json);
        print_json({{"ports", ports}});
    } else if (adapters.empty()) {
        terminal::warn("there is no serial port or USB serial adapter; plug one in, and if it is still not "
                       "listed, try another cable and see 'sudo dmesg'");
    } else {
        print(adapters);
    }
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<PortsArguments>();
    define_json(command, arguments.json);
    command.action([&arguments] { return list(arguments); });
}

const Subcommand subcommand("ports", "List serial ports and USB adapters, also those without a tty", define);

} // namespace
} // namespace jvsctl::ports_command
