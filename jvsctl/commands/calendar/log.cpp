#include "jvsctl/arguments.hpp"

#include "program/control_client.hpp"
#include "program/ledger_listing.hpp"
#include "program/places.hpp"
#include "program/terminal.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include <utility>

namespace jvsctl::log_command {
namespace {

struct LogArguments {
    std::string socket;
    std::string state_folder;
    bool json = false;
    bool csv = false;
};

bool has_ledger(const os::Path& folder) {
    std::error_code error;
    return std::filesystem::exists(storage::ledger_path(folder), error);
}

/// The one that was named; else a running daemon's; else the first usual place that has a ledger.
os::Path choose_folder(const LogArguments& arguments) {
    if (!arguments.state_folder.empty()) {
        if (!std::filesystem::is_directory(arguments.state_folder))
            throw Error("there is no folder " + arguments.state_folder +
                        "; give the one that jvsd had as --state-dir");
        return arguments.state_folder;
    }
    try {
        return ControlClient(arguments.socket).call({{"request", "status"}}).value("state_dir", "");
    } catch (const Error&) {
        if (!arguments.socket.empty())
            throw;
    }
    const std::vector<os::Path> folders = places::state_folders();
    const auto found = std::ranges::find_if(folders, has_ledger);
    return found != folders.end() ? *found : places::default_state_folder();
}

void print_table(const std::vector<storage::LedgerEntry>& entries) {
    const auto or_dash = [](const std::string& text) { return text.empty() ? "-" : text; };
    std::vector<std::vector<std::string>> rows{
        {"TIME", "AREA", "SERIAL", "TRACE ID", "CARTRIDGE", "I/O BOARD", "FINISHED"}};
    for (const storage::LedgerEntry& entry : entries)
        rows.push_back({entry.time, entry.area, serial_text(entry), or_dash(entry.trace_id),
                        or_dash(entry.cartridge_serial), or_dash(entry.io_serial),
                        entry.finished ? "yes" : "no"});
    terminal::print_table(rows);
}

// A ledger that cannot be read prints nothing, so both formats begin only with their first page.

void print_json(const os::Path& folder) {
    bool begun = false;
    storage::read_whole_ledger(folder, [&](const std::vector<storage::LedgerEntry>& page) {
        for (const storage::LedgerEntry& entry : page)
            fmt::print("{}{}", std::exchange(begun, true) ? ',' : '[', to_line(entry_json(entry)));
    });
    fmt::print("{}\n", begun ? "]" : "[]");
}

void print_csv(const os::Path& folder) {
    std::string_view heading = ledger_heading;
    storage::read_whole_ledger(folder, [&](const std::vector<storage::LedgerEntry>& page) {
        fmt::print("{}{}", std::exchange(heading, ""), csv_rows(page));
    });
}

int print_log(const LogArguments& arguments) {
    if (arguments.json && arguments.csv)
        throw UsageError("give --json or --csv, not both");
    const os::Path folder = choose_folder(arguments);
    if (arguments.json)
        print_json(folder);
    else if (arguments.csv)
        print_csv(folder);
    else
        storage::read_whole_ledger(folder, print_table);
    if (!has_ledger(folder))
        terminal::warn("there is no ledger in " + folder.string() + " yet; --state-dir names another folder");
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<LogArguments>();
    define_socket(command, arguments.socket);
    define_json(command, arguments.json);
    command.flag("--csv", arguments.csv, "Print CSV, for a spreadsheet");
    command
        .option("--state-dir", arguments.state_folder,
                "The ledger's folder (default: a running daemon's, or the usual one)")
        .value_name("DIR");
    command.action([&arguments] { return print_log(arguments); });
}

const Subcommand subcommand("calendar log", "Print every provisioning in the ledger", define);

} // namespace
} // namespace jvsctl::log_command
