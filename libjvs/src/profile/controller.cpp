#include "profile/controller.hpp"

#include "linux/input_codes.hpp"
#include "mapping/sight.hpp"
#include "profile/mapping_file.hpp"
#include "text/text.hpp"

#include <algorithm>
#include <limits>

namespace jvs::profile {
namespace {

using mapping::Code;
using mapping::ControllerLine;
using mapping::Nature;

Code read_code(const std::string& name, const Value& place) {
    const auto code = os::parse_code(name);
    if (!code)
        place.fail("there is no key or axis '" + name + "'" + text::suggest(name, os::code_names()));
    return *code;
}

mapping::Capabilities read_capabilities(const Value& table) {
    mapping::Capabilities capabilities;
    for (const Value& name : table.list_of("has"))
        capabilities.has.push_back(read_code(name.text(), name));
    for (const Value& name : table.list_of("lacks"))
        capabilities.lacks.push_back(read_code(name.text(), name));
    return capabilities;
}

mapping::Match read_match(const Value& table) {
    table.allow_only({"name", "id", "serial", "port", "has", "lacks"});
    if (table.entries().empty())
        table.fail("say which devices this file is for, as in name = \"*Arcade Stick*\"");
    const auto patterns = [&](std::string_view key) {
        std::vector<std::string> all;
        for (const Value& pattern : table.list_of(key))
            all.push_back(pattern.text());
        return all;
    };
    return {patterns("name"), patterns("id"), patterns("serial"), patterns("port"), read_capabilities(table)};
}

ControllerLine read_line(Code code, const LineTarget& target) {
    ControllerLine line{.code = code, .shape = target.shape, .only_if = read_capabilities(target.options)};
    std::string_view name = target.name.text();
    if (name.size() > 3 && name[0] == 'p' && name[2] == '.') {
        if (name[1] < '1' || name[1] > '0' + int{mapping::max_players})
            target.name.fail("the players are p1 to p" + std::to_string(mapping::max_players));
        line.player = name[1] - '1';
        name.remove_prefix(3);
    }
    line.control = read_control(name, target.name);

    const bool moves = code.type == Code::Type::relative || code.type == Code::Type::misc;
    const bool is_key = code.type == Code::Type::key || code == mapping::offscreen;
    if (mapping::nature_of(line.control) == Nature::motion && !moves)
        target.name.fail("'" + std::string(name) + "' needs something that turns, such as REL_X");
    if (line.shape.half != mapping::Half::whole && is_key)
        target.name.fail("a key has no halves; to press two controls, list them: [\"left\", \"right\"]");
    if (const Value* value = target.options.find("range")) {
        if (moves || is_key)
            value->fail("only an absolute axis has a range");
        using Limits = std::numeric_limits<std::int32_t>;
        const auto [from, to] = read_ends(*value, Limits::min(), Limits::max());
        line.travel = {static_cast<std::int32_t>(from), static_cast<std::int32_t>(to)};
    }
    return line;
}

void read_map(const Value& table, std::vector<ControllerLine>& lines) {
    std::set<Code> seen;
    for (const Value& entry : table.entries()) {
        const Code code = read_code(entry.key, entry);
        if (code.type == Code::Type::event_type || code.type == Code::Type::property)
            entry.fail("this can be matched, but it is not a key or an axis");
        if (!seen.insert(code).second)
            entry.fail("this is " + os::code_name(code) + ", which is already mapped");
        std::erase_if(lines, [&](const ControllerLine& inherited) { return inherited.code == code; });
        for (const LineTarget& target : read_targets(entry, {"range", "has", "lacks"}))
            lines.push_back(read_line(code, target));
    }
}

void read_file(const Value& table, mapping::ControllerProfile& profile) {
    table.allow_only(
        {"description", "extends", "match", "ignore", "grab", "player", "companion", "ir-scale", "map"});
    const Value* description = table.find("description");
    profile.description = description ? description->text() : "";
    if (const Value* value = table.find("match")) {
        profile.matches.clear();
        std::ranges::transform(value->list(), std::back_inserter(profile.matches), read_match);
    }
    if (const Value* value = table.find("ignore"))
        profile.ignore = value->boolean();
    if (const Value* value = table.find("grab"))
        profile.grab = value->boolean();
    if (const Value* value = table.find("player")) {
        profile.player.reset();
        if (canonical_key(value->text()) != "auto")
            profile.player = static_cast<std::size_t>(value->integer(1, mapping::max_players) - 1);
    }
    if (const Value* value = table.find("companion"))
        profile.companion = value->boolean();
    if (const Value* value = table.find("ir-scale"))
        profile.ir_scale = value->number(0.1, 5);
    if (const Value* value = table.find("map"))
        read_map(*value, profile.lines);
}

} // namespace

std::vector<mapping::ControllerProfile> load_controllers(const Value* folders) {
    Shelf shelf("controllers", folders);
    std::vector<mapping::ControllerProfile> profiles;
    for (const Shelf::File& file : shelf.files()) {
        profiles.push_back({.name = file.name, .shipped = file.shipped});
        for (const Value& table : shelf.load(file))
            read_file(table, profiles.back());
    }
    return profiles;
}

} // namespace jvs::profile
