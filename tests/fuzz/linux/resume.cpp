// The files that a killed daemon leaves for the next, damaged anywhere.
#include "fuzz/target.hpp"

#include "fuzz/linux/running_daemon.hpp"
#include "program/control_client.hpp"

#include <jvs/protocol/cursor.hpp>

#include <nlohmann/json.hpp>

namespace jvs::fuzz::resume_target {
namespace {

using Files = std::vector<std::pair<os::Path, std::string>>;

constexpr const char* daemon_name = "resumed";
/// In the order of their names.
enum File : std::uint8_t { calendar, cards, chain };

/// As a kill would leave them, with the stamp that the next daemon expects.
const Files& left_behind() {
    static const Files files = [] {
        const RunningDaemon daemon(daemon_name);
        Files found;
        for (const auto& entry : std::filesystem::directory_iterator(RunningDaemon::runtime_folder()))
            if (entry.path().filename().string().find(daemon_name) != std::string::npos)
                found.emplace_back(entry.path(), os::read_file(entry.path(), 1 << 20));
        std::ranges::sort(found);
        require(found.size() == chain + 1, "the calendar, the cards and the chain each keep a file");
        return found;
    }();
    return files;
}

/// Each blow is a file, a distance from its start or (if odd) its end, a count, and a byte to repeat there.
Files damaged(Reader blows) {
    Files files = left_behind();
    while (!blows.rest().empty()) {
        std::string& contents = files[blows.u8() % files.size()].second;
        const std::size_t place = blows.u16();
        const std::size_t distance = place / 2 % contents.size();
        const std::size_t at = place % 2 == 0 ? distance : contents.size() - 1 - distance;
        const std::size_t count = std::min<std::size_t>(blows.u16(), contents.size() - at);
        const char byte = static_cast<char>(blows.u8());
        contents.replace(at, count, count, byte == '/' ? '_' : byte); // cards keep to the scratch folder
    }
    return files;
}

void run(Bytes input) {
    for (const auto& file : damaged(Reader(input)))
        std::ofstream(file.first, std::ios::binary) << file.second;
    const RunningDaemon daemon(daemon_name);
    const Json status = ControlClient(daemon.socket()).call({{"request", "status"}});

    require(std::ranges::count(dash_bauds, status.at("baud").get<std::uint32_t>()) == 1,
            "the bus runs at one of its speeds");
    for (const Json& device : status.at("devices")) {
        require(device.at("address").is_null() || device.at("address").get<int>() <= last_node,
                "an address is at most 31");
        if (device.contains("calendar"))
            require(std::ranges::count(device["calendar"].at("areas"), device["calendar"].at("area")) == 1,
                    "the calendar offers an area that exists");
    }
}

std::string blow(File file, int offset, std::uint16_t count, std::uint8_t byte) {
    std::array<std::uint8_t, 6> bytes{};
    Writer out(bytes);
    out.u8(file);
    out.u16(static_cast<std::uint16_t>(offset >= 0 ? 2 * offset : -2 * offset - 1));
    out.u16(count);
    out.u8(byte);
    return {bytes.begin(), bytes.end()};
}

/// A sound state, then one fault for each kind of field.
Seeds seeds() {
    constexpr int start = 8; // after the stamp
    return {blow(calendar, start, 2, 1) + blow(cards, start, 5, 'a') + blow(cards, start + PATH_MAX, 4, 1) +
                blow(chain, start, 1, 3) + blow(chain, start + 4, 12, 7),
            blow(calendar, start, 1, 0x10),
            blow(calendar, start + 1, 1, 2),
            blow(cards, start, 0xFFFF, 1),
            blow(cards, start + PATH_MAX, 4, 2),
            blow(chain, start, 1, 32),
            blow(chain, -2, 1, 0x7F)};
}

const Target target("resume", run, seeds, Target::Pace::slow);

} // namespace
} // namespace jvs::fuzz::resume_target
