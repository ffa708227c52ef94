#include "jvsctl/arguments.hpp"

#include "linux/files.hpp"
#include "profile/board.hpp"
#include "program/json.hpp"
#include "program/terminal.hpp"
#include "protocol/words.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl::scan_command {
namespace {

struct ScanArguments {
    PortArguments bus;
    bool json = false;
    std::string profile;
    int node = 0;
    bool force = false;
};

Json to_json(const NodeInfo& node) {
    const Identity& identity = node.identity;
    return {{"address", node.address},
            {"ident", identity.ident},
            {"command_revision", revision_text(identity.command_revision)},
            {"jvs_revision", revision_text(identity.jvs_revision)},
            {"comm_version", revision_text(identity.comm_version)},
            {"feature_list", text::hex(identity.feature_list, "")},
            {"features", to_words(decode_features(identity.feature_list))}};
}

void print(const NodeInfo& node) {
    const Identity& identity = node.identity;
    fmt::print("node {}: {}\n", node.address,
               terminal::styled(terminal::Style::bold, text::printable(identity.ident)));
    fmt::print("  commands {}, JVS {}, communication {}\n", revision_text(identity.command_revision),
               revision_text(identity.jvs_revision), revision_text(identity.comm_version));
    for (const std::string& feature : to_words(decode_features(identity.feature_list)))
        fmt::print("  {}\n", feature);
}

/// The first board gets the file, and each further one a file with its address added to the name.
void save_profiles(const ScanArguments& arguments, std::vector<NodeInfo> nodes) {
    if (arguments.node != 0) {
        std::erase_if(nodes, [&](const NodeInfo& node) { return node.address != arguments.node; });
        if (nodes.empty())
            throw Error(
                fmt::format("no board has address {}; give --node one of those listed", arguments.node));
    }
    for (const NodeInfo& node : nodes) {
        os::Path file = arguments.profile;
        if (&node != &nodes.front())
            file.replace_filename(
                fmt::format("{}-{}{}", file.stem().string(), node.address, file.extension().string()));
        os::write_file(file, profile::board_toml(node.identity, "Read from a board by jvsctl scan."),
                       arguments.force ? os::Existing::replace : os::Existing::refuse);
        fmt::print(stderr, "saved node {0} as {1}; serve it with: jvsd --device {1}\n", node.address,
                   text::printable(file.string()));
        if (const std::string warning = profile::clone_warning(node.identity.ident); !warning.empty())
            terminal::warn(warning);
    }
}

int scan(const ScanArguments& arguments) {
    if (arguments.profile.empty() && (arguments.node != 0 || arguments.force))
        throw UsageError("--node and --force go with --save-profile");
    if (std::error_code error; !arguments.force && std::filesystem::exists(arguments.profile, error))
        throw Error(arguments.profile + " exists already; choose another name, or replace it with --force");
    const auto bus = arguments.bus.open();
    const std::vector<NodeInfo> nodes = Master(*bus, arguments.bus.master_options()).enumerate();
    if (arguments.json) {
        Json list = Json::array();
        std::transform(nodes.begin(), nodes.end(), std::back_inserter(list), to_json);
        print_json({{"nodes", list}, {"sense", to_words(bus->sense())}});
    } else {
        std::for_each(nodes.begin(), nodes.end(), print);
    }
    if (nodes.empty())
        throw Error(no_board_words(arguments.bus.port));
    if (bus->sense() == Sense::unaddressed)
        terminal::warn("sense is still high: a board has no address, or the sense line is not wired");
    if (!arguments.profile.empty())
        save_profiles(arguments, nodes);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ScanArguments>();
    arguments.bus.define(command);
    arguments.bus.define_dash(command);
    define_json(command, arguments.json);
    command
        .option("--save-profile", arguments.profile, "Write a profile that makes jvsd a clone of the board")
        .value_name("FILE");
    command.option("--node", arguments.node, "Save only the board with this address")
        .value_name("N")
        .range(1, last_node);
    command.flag("--force", arguments.force, "Replace a profile that exists");
    command.action([&arguments] { return scan(arguments); });
}

const Subcommand subcommand("scan", "Reset a bus, give out addresses and describe each board", define);

} // namespace
} // namespace jvsctl::scan_command
