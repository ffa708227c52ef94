#include "mapping/layout.hpp"

#include "text/text.hpp"

#include <algorithm>
#include <bit>

namespace jvs::mapping {
namespace {

std::size_t count_players(const Layout& layout, std::span<const Board> boards) {
    std::size_t players = 1;
    for (const Board& board : boards)
        for (const Input& input : board.inputs)
            if (input.kind == Input::Kind::player_switch || input.kind == Input::Kind::pad_button)
                players = std::max<std::size_t>(players, input.unit + 1);
    for (const LayoutLine& line : layout.lines)
        if (!line.for_each && !line.optional)
            players = std::max(players, line.binding.player + 1);
    return layout.players.value_or(std::min(players, max_players));
}

std::size_t highest_row(const Destination& destination) {
    return static_cast<std::size_t>(std::bit_width(destination.rows));
}

bool has_input(const Board& board, const Destination& destination) {
    return std::ranges::find(board.inputs, destination.input) != board.inputs.end();
}

std::optional<std::size_t> find_place(const LayoutLine& line, std::span<const Board> boards) {
    const Destination& wanted = line.binding.destination;
    for (std::size_t position = 0; position < boards.size(); ++position)
        if (line.position.value_or(position) == position && has_input(boards[position], wanted) &&
            highest_row(wanted) <= boards[position].outputs)
            return position;
    return std::nullopt;
}

std::string explain_lack(const LayoutLine& line, std::span<const Board> boards) {
    if (line.position && *line.position >= boards.size())
        return "there is no device " + std::to_string(*line.position + 1) + "; add one with --device";
    const Destination& wanted = line.binding.destination;
    std::vector<std::string> devices;
    std::vector<std::string> inputs;
    for (const Board& board : line.position ? boards.subspan(*line.position, 1) : boards) {
        if (has_input(board, wanted))
            return "there is no output 'out" + std::to_string(highest_row(wanted)) + "' on " + board.name;
        devices.push_back(board.name);
        std::ranges::transform(board.inputs, std::back_inserter(inputs), input_name);
    }
    const std::string name = destination_name(wanted);
    return "there is no input '" + name + "' on " + text::join(devices, " or ") +
           (wanted.eject ? "; it needs a white-io" : text::suggest(name, inputs));
}

} // namespace

BoundLayout bind(const Layout& layout, std::span<const Board> boards) {
    BoundLayout bound{count_players(layout, boards)};
    for (const LayoutLine& line : layout.lines) {
        if (line.for_each && line.binding.player >= bound.players)
            continue;
        if (const auto position = find_place(line, boards)) {
            bound.bindings.push_back(line.binding);
            bound.bindings.back().destination.position = *position;
        } else if (!line.optional && !(line.for_each && line.binding.player > 0)) {
            bound.errors.push_back(line.where + ": " + explain_lack(line, boards));
        }
    }
    return bound;
}

std::string destination_name(const Destination& destination) {
    return destination.eject ? "eject" + std::to_string(destination.input.unit + 1)
                             : input_name(destination.input);
}

bool counts_presses(const Destination& destination) noexcept {
    return destination.eject || destination.input.kind == Input::Kind::coins ||
           destination.input.kind == Input::Kind::payout;
}

} // namespace jvs::mapping
