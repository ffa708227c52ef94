#include "jvsctl/commands/573/json.hpp"

#include "jvsctl/commands/573/words.hpp"
#include "program/json.hpp"
#include "text/text.hpp"

#include <jvs/k573/master_calendar.hpp>

#include <nlohmann/json.hpp>

namespace jvsctl {

using namespace jvs;

namespace {

Json node_of(const k573::FoundBoard& board) {
    return {{"address", board.target.address}, {"ident", board.ident}};
}

} // namespace

void print_as_json(const std::vector<k573::Check>& checks) {
    Json list = Json::array();
    for (const k573::Check& check : checks)
        list.push_back({{"bios", check.bios},
                        {"number", check.number},
                        {"action", check.action},
                        {"expected", check.expected},
                        {"found", check.found},
                        {"passed", check.passed()}});
    print_json({{"passed", std::ranges::all_of(checks, &k573::Check::passed)}, {"checks", list}});
}

void print_as_json(const k573::Enumeration& loader, const k573::Enumeration& game) {
    Json first = Json::array();
    std::transform(loader.boards.begin(), loader.boards.end(), std::back_inserter(first), node_of);
    Json second = Json::array();
    for (const k573::FoundBoard& board : game.boards) {
        Json& node = second.emplace_back(node_of(board));
        node["reaction"] = game_reaction(board);
        node["pressed"] = pressed_names(board);
    }
    print_json({{"loader", first},
                {"nodes", second},
                {"factory_mode", loader.find(k573::FoundBoard::Kind::calendar) != nullptr},
                {"sense_fell", game.sense_fell}});
}

void print_as_json(const k573::Provisioned& result, const k573::Cabinet& cabinet) {
    Json rtc = Json::object();
    for (const k573::RtcRegister& entry : k573::rtc_registers(result.clock))
        rtc[text::hex(entry.address, 8)] = text::hex(entry.value);
    const auto id_of = [](std::optional<std::uint64_t> serial) {
        return serial ? Json(text::hex(k573::ds2401_id(*serial), "")) : Json();
    };
    print_json({{"clock", clock_text(result.clock)},
                {"area", k573::area_name(result.area)},
                {"main", result.main},
                {"sub", result.sub},
                {"trace_id", text::hex(result.trace_id, "")},
                {"sid", id_of(cabinet.cartridge_serial)},
                {"xid", id_of(cabinet.io_serial)},
                {"record", result.record},
                {"rtc", rtc}});
}

} // namespace jvsctl
