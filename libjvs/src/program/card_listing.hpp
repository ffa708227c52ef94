#pragma once

#include "program/json.hpp"
#include "ps1/container.hpp"

namespace jvs {

enum class Icons : bool { without, with };

/// What `jvsctl card ls --json` prints and `card.saves` answers.
[[nodiscard]] Json list_card(const ps1::CardDump& dump, Icons icons);

} // namespace jvs
