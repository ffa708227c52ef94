#include "jvsctl/arguments.hpp"

#include "program/json.hpp"
#include "program/terminal.hpp"
#include "protocol/words.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl {
namespace {

struct ScanArguments {
    PortArguments bus;
    bool json = false;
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

int scan(const ScanArguments& arguments) {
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
        throw Error("no board answered on " + arguments.bus.port +
                    "; check its power, and that Data+ and Data- are not swapped");
    if (bus->sense() == Sense::unaddressed)
        terminal::warn("sense is still high: a board has no address, or the sense line is not wired");
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ScanArguments>();
    arguments.bus.define(command);
    define_json(command, arguments.json);
    command.action([&arguments] { return scan(arguments); });
}

const Subcommand subcommand("scan", "Reset a bus, give out addresses and describe each board", define);

} // namespace
} // namespace jvsctl
