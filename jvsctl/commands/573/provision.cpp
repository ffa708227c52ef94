#include "jvsctl/commands/573/machine.hpp"

#include "jvsctl/commands/573/json.hpp"
#include "jvsctl/commands/573/words.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>
#include <jvs/k573/master_calendar.hpp>

#include <fmt/core.h>

namespace jvsctl::provision_command {
namespace {

struct ProvisionArguments {
    PortArguments bus;
    std::string cartridge_serial;
    std::string io_serial;
    int hash_bits = 16;
    bool little_endian = false;
    bool json = false;
};

std::optional<std::uint64_t> read_serial(const std::string& flag, const std::string& word) {
    if (word.empty())
        return std::nullopt;
    const auto bytes = text::parse_hex(word);
    if (!bytes || bytes->size() != 6)
        throw UsageError(flag + ": '" + word +
                         "' is not a DS2401's serial; give 12 hex digits, as in 020304050607");
    Reader in(*bytes);
    const std::uint64_t high = in.u16();
    return high << 32U | in.u32();
}

k573::Cabinet read_cabinet(const ProvisionArguments& arguments) {
    if (arguments.hash_bits != 14 && arguments.hash_bits != 16)
        throw UsageError(fmt::format("--hash-bits: no game uses {}; give 14 or 16", arguments.hash_bits));
    return {read_serial("--cartridge-serial", arguments.cartridge_serial),
            read_serial("--io-serial", arguments.io_serial),
            static_cast<k573::HashWidth>(arguments.hash_bits),
            arguments.little_endian ? std::endian::little : std::endian::big};
}

void print(const k573::Provisioned& result, const k573::Cabinet& cabinet) {
    const auto row = [](std::string_view name, const std::string& value) {
        fmt::print("{:9} {}\n", name, value);
    };
    row("clock", clock_text(result.clock));
    row("area", k573::area_name(result.area));
    row("serials", fmt::format("main {}, sub {} (x{:02}-{:04} on screen)", result.main, result.sub,
                               result.main, result.sub));
    row("trace ID", text::hex(result.trace_id));
    if (cabinet.cartridge_serial)
        row("SID", text::hex(k573::ds2401_id(*cabinet.cartridge_serial)));
    if (const auto serial = cabinet.io_serial)
        row("XID", fmt::format("{} ({} on screen, or {} in some games)", text::hex(k573::ds2401_id(*serial)),
                               k573::io_board_label(*serial),
                               k573::io_board_label(*serial, k573::SerialWidth::bits32)));
    row("record", result.record);
    std::vector<std::string> rtc;
    for (const k573::RtcRegister& entry : k573::rtc_registers(result.clock))
        rtc.push_back(fmt::format("{} {:02X}", entry.name, entry.value));
    row("RTC", text::join(rtc));
}

int provision(const ProvisionArguments& arguments) {
    const k573::Cabinet cabinet = read_cabinet(arguments);
    Machine machine(arguments.bus);
    const k573::Target calendar =
        machine.require(k573::run_loader(machine.driver()), k573::FoundBoard::Kind::calendar);
    const k573::Provisioned result = k573::provision(machine.driver(), calendar, cabinet);
    if (arguments.json)
        print_as_json(result, cabinet);
    else
        print(result, cabinet);

    if (const std::string area = k573::area_name(result.area); area == text::hex(result.area))
        terminal::warn("no game has area " + area +
                       ": most would list the areas that they do have, and program nothing; "
                       "choose one with 'jvsctl calendar area'");
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ProvisionArguments>();
    arguments.bus.define(command);
    define_json(command, arguments.json);
    command
        .option("--cartridge-serial", arguments.cartridge_serial,
                "Give the cartridge a DS2401, and so a trace ID of type 82")
        .value_name("HEX");
    command.option("--io-serial", arguments.io_serial, "Fit an I/O board with this DS2401").value_name("HEX");
    command.option("--hash-bits", arguments.hash_bits,
                   "The width of a type 82's hash: 14 or 16 (default: 16)");
    command.flag("--little-endian", arguments.little_endian, "Store that hash low byte first");
    command.footer("Each run uses up one of the calendar's serials, as a cabinet does.");
    command.action([&arguments] { return provision(arguments); });
}

const Subcommand subcommand("573 provision", "Be set up by a Master Calendar, and show the result", define);

} // namespace
} // namespace jvsctl::provision_command
