#include "jvsctl/arguments.hpp"

#include "jvsctl/commands/573/json.hpp"
#include "program/terminal.hpp"

#include <jvs/slave/local_bus.hpp>

#include <fmt/core.h>

namespace jvsctl::selftest_command {
namespace {

void print(const std::vector<k573::Check>& checks) {
    using terminal::Style;
    for (const k573::Check& check : checks)
        fmt::print("{} {:2}  {}  {:25}  {}\n", check.bios, check.number,
                   check.passed() ? terminal::styled(Style::green, "ok")
                                  : terminal::styled(Style::red, "FAILED"),
                   check.action, check.found);
    const auto passes = [&](std::string_view bios) {
        const auto passed = [&](const k573::Check& check) { return check.bios == bios && check.passed(); };
        return fmt::format("{}: {} of {} passed", bios, std::ranges::count_if(checks, passed),
                           std::ranges::count(checks, bios, &k573::Check::bios));
    };
    fmt::print("{}; {}\n", passes(checks.front().bios), passes(checks.back().bios));
}

int selftest(bool json) {
    Chain nobody;
    LocalBus bus(nobody);
    k573::MainBoard board(bus);
    const k573::Check first = k573::check_as_700a01(board);
    std::vector<k573::Check> checks = k573::check_as_700b01(board);
    checks.insert(checks.begin(), first);

    if (json)
        print_as_json(checks);
    else
        print(checks);
    std::ranges::for_each(checks, k573::require_pass);
    return cli::success;
}

void define(cli::Command command) {
    auto& json = command.state<bool>();
    define_json(command, json);
    command.action([&json] { return selftest(json); });
}

const Subcommand subcommand("573 selftest", "Check the modelled JVS MCU as both BIOS versions do", define);

} // namespace
} // namespace jvsctl::selftest_command
