// The modelled 573's results as a user reads them, in text and JSON alike.
#pragma once

#include "k573/host/boot.hpp"
#include "k573/host/provision.hpp"

namespace jvsctl {

/// What a game does about a board.
[[nodiscard]] std::string_view game_reaction(const jvs::k573::FoundBoard& board);
[[nodiscard]] std::vector<std::string> pressed_names(const jvs::k573::FoundBoard& board);
/// "1999-02-12 12:00:00"
[[nodiscard]] std::string clock_text(const jvs::k573::ClockReading& clock);

} // namespace jvsctl
