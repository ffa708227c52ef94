#include "jvsctl/commands/573/words.hpp"

#include <fmt/core.h>

namespace jvsctl {

using namespace jvs;

std::string_view game_reaction(const k573::FoundBoard& board) {
    switch (board.kind) {
    case k573::FoundBoard::Kind::calendar:
        return "any game enters factory mode, and rewrites its clock and security cartridge";
    case k573::FoundBoard::Kind::white_io:
        return "DDR and GuitarFreaks use its cards; in DDR Solo 2000, Start stops working";
    case k573::FoundBoard::Kind::other: break;
    }
    return board.features.players != 0 ? "most games ignore it; some seem to take their controls from it"
                                       : "no game is known to use it";
}

std::vector<std::string> pressed_names(const k573::FoundBoard& board) {
    std::vector<std::string> names;
    std::ranges::transform(board.pressed, std::back_inserter(names), input_name);
    return names;
}

std::string clock_text(const k573::ClockReading& clock) {
    return fmt::format("{}-{:02}-{:02} {:02}:{:02}:{:02}", clock.year, clock.month, clock.day, clock.hour,
                       clock.minute, clock.second);
}

} // namespace jvsctl
