#include "profile/layout.hpp"

#include "mapping/matrix.hpp"
#include "profile/mapping_file.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile {
namespace {

using mapping::Binding;
using mapping::Destination;
using mapping::LayoutLine;
using mapping::Nature;
using mapping::Source;

constexpr std::size_t max_lines = 4096;
constexpr std::size_t max_shifts = 3;

Source read_source(const Value& entry) {
    if (const auto sides = text::split(entry.key, '/'); sides.size() == 2) {
        Source pair{read_control(sides[1], entry), read_control(sides[0], entry)};
        for (const mapping::Control side : {pair.control, pair.opposite.value_or(0)})
            if (mapping::nature_of(side) != Nature::button && mapping::nature_of(side) != Nature::pedal)
                entry.fail("only buttons and pedals can be joined into an axis");
        return pair;
    }

    std::vector<mapping::Control> controls;
    for (const std::string& name : text::split(entry.key, '+'))
        controls.push_back(read_control(name, entry));
    const auto is_fit = [&](mapping::Control one) {
        return mapping::nature_of(one) == Nature::button && std::ranges::count(controls, one) == 1;
    };
    if (controls.size() > max_shifts + 1 || (controls.size() > 1 && !std::ranges::all_of(controls, is_fit)))
        entry.fail(fmt::format("a combination is of 2 to {} different buttons", max_shifts + 1));
    Source source{.control = controls.back(), .shifts = {controls.begin(), controls.end() - 1}};
    std::ranges::sort(source.shifts);
    return source;
}

/// Names of the kinds that a layout would use, with the numbers that the mistyped one has.
std::vector<std::string> names_like(const std::string& name) {
    const std::size_t digit = name.find_first_of("123456789");
    const auto unit = static_cast<std::uint16_t>(digit == std::string::npos ? 0 : name[digit] - '1');
    using Kind = Input::Kind;
    std::vector<std::string> names{"eject1", "eject2", "key"};
    for (const Kind kind : {Kind::misc_switch, Kind::analog, Kind::rotary, Kind::gun_x, Kind::gun_y,
                            Kind::gun_offscreen, Kind::coins, Kind::payout, Kind::pad_connected})
        names.push_back(input_name({kind, unit}));
    for (const auto& [kind, bits] :
         {std::pair{Kind::system_switch, 8}, {Kind::player_switch, 32}, {Kind::pad_button, 16}})
        for (int bit = 0; bit < bits; ++bit)
            names.push_back(input_name({kind, unit, static_cast<std::uint8_t>(bit)}));
    return names;
}

void read_destination(const Value& target, LayoutLine& line) {
    std::string name = target.text();
    std::ranges::replace(name, '#', static_cast<char>('1' + line.binding.player));
    if (const std::size_t colon = name.find(':'); colon != std::string::npos) {
        const auto number = text::parse_integer(name.substr(0, colon));
        if (!number || *number < 1 || *number > last_node)
            target.fail(fmt::format("'{}' names no device: the numbers go from 1 to {}", name, last_node));
        line.position = static_cast<std::size_t>(*number - 1);
        name.erase(0, colon + 1);
    }

    // A White I/O has a pad's port beside each card slot.
    Destination& destination = line.binding.destination;
    constexpr std::string_view eject = "eject";
    destination.eject = name.starts_with(eject);
    const auto input =
        parse_input(destination.eject ? "pad" + name.substr(eject.size()) + ".connected" : name);
    if (!input)
        target.fail(fmt::format("there is no input '{}'{}", name, text::suggest(name, names_like(name))));
    destination.input = *input;
}

std::uint32_t read_rows(const Value& value) {
    std::uint32_t rows = 0;
    for (const Value& row : value.list()) {
        const std::string name = canonical_key(row.text());
        const auto number = name.starts_with("out") ? text::parse_integer(name.substr(3)) : std::nullopt;
        if (!number || *number < 1 || *number > std::int64_t{mapping::Matrix::max_rows})
            row.fail(fmt::format("'{}' is not allowed; give out1 to out{}", name, mapping::Matrix::max_rows));
        rows |= 1U << (*number - 1);
    }
    return rows;
}

void read_options(const Value& options, Binding& binding) {
    const Input::Kind kind = binding.destination.input.kind;
    const std::uint32_t limit = input_limit(kind);
    const auto option = [&](std::string_view key, bool applies, const char* otherwise) {
        const Value* value = options.find(key);
        if (value && counts_presses(binding.destination))
            value->fail("a press counts once on " + destination_name(binding.destination) + "; remove this");
        if (value && !applies)
            value->fail(otherwise);
        return value;
    };
    if (const Value* value = option("range", limit > 1, "a switch has no range")) {
        const auto [from, to] = read_ends(*value, 0, limit);
        binding.range = {static_cast<std::uint32_t>(from), static_cast<std::uint32_t>(to)};
    }
    if (const Value* value = option("value", !binding.range, "give a value or a range, not both"))
        binding.range = {0, static_cast<std::uint32_t>(value->integer(1, limit))};
    if (const Value* value = option("autofire", limit == 1, "only a switch has autofire"))
        binding.autofire = value->number(1, 30);
    if (const Value* value = option("hold-ms", limit == 1, "only a switch can be held"))
        binding.hold = std::chrono::milliseconds(value->integer(0, 5000));
    if (const Value* value =
            option("row", kind == Input::Kind::player_switch, "only a player's switch can be in a matrix"))
        binding.destination.rows = read_rows(*value);
}

void check(const Binding& binding, const Value& place) {
    const Nature source = binding.source.nature();
    const Input::Kind kind = binding.destination.input.kind;
    if (binding.shape.half != mapping::Half::whole && source != Nature::stick)
        place.fail("only a stick has halves; to drive two inputs, list them: [\"p1.left\", \"p1.right\"]");
    if (source == Nature::motion && input_limit(kind) != 0xFFFF)
        place.fail("a spinner drives a rotary, analog or gun input");
    if (kind == Input::Kind::key && !binding.range)
        place.fail("say which key, as in { to = \"key\", value = 0x41 }");
}

/// `players` are those that the section is for.
void read_section(const Value& section, const std::vector<std::size_t>& players, bool optional,
                  std::vector<LayoutLine>& lines) {
    for (const Value& entry : section.entries()) {
        const Source source = read_source(entry);
        const auto targets =
            read_targets(entry, {"range", "value", "autofire", "hold-ms", "row", "optional"});
        for (const std::size_t player : players) {
            std::erase_if(lines, [&](const LayoutLine& old) {
                return old.binding.player == player && old.binding.source == source;
            });
            for (const LineTarget& target : targets) {
                const Value* own_optional = target.options.find("optional");
                LayoutLine line{.binding = {player, source, target.shape},
                                .optional = own_optional ? own_optional->boolean() : optional,
                                .for_each = players.size() > 1,
                                .where = target.name.where + ": " + entry.key};
                read_destination(target.name, line);
                read_options(target.options, line.binding);
                check(line.binding, target.name);
                lines.push_back(std::move(line));
            }
        }
        if (lines.size() > max_lines)
            entry.fail(fmt::format("a layout has at most {} targets, counting every player's", max_lines));
    }
}

void read_file(const Value& table, mapping::Layout& layout) {
    std::vector<std::string> keys{"description", "extends", "players", "optional", "each"};
    std::vector<std::size_t> everyone;
    for (std::size_t player = 0; player < mapping::max_players; ++player) {
        everyone.push_back(player);
        keys.push_back(fmt::format("player{}", player + 1));
    }
    table.allow_only(keys);

    const Value* description = table.find("description");
    layout.description = description ? description->text() : "";
    if (const Value* value = table.find("players"))
        layout.players = static_cast<std::size_t>(value->integer(1, mapping::max_players));
    const Value* optional = table.find("optional");
    const bool is_optional = optional && optional->boolean();
    if (const Value* section = table.find("each"))
        read_section(*section, everyone, is_optional, layout.lines);
    for (const std::size_t player : everyone)
        if (const Value* section = table.find(fmt::format("player{}", player + 1)))
            read_section(*section, {player}, is_optional, layout.lines);
}

} // namespace

mapping::Layout load_layout(const Value& name, const Value* folders) {
    Shelf shelf("games", folders);
    const Shelf::File file = shelf.find(name);
    mapping::Layout layout{file.name};
    for (const Value& table : shelf.load(file))
        read_file(table, layout);
    return layout;
}

} // namespace jvs::profile
