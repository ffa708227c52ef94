// The serial pass-through of Sega's Type 2 board.
#pragma once

#include "protocol/lengths.hpp"

namespace jvs::sega_code {

enum : std::uint16_t { serial = 0x74 };

inline constexpr auto table = std::to_array<Command>({
    {serial, "SEGASERIAL", lengths::counted(2, 1), lengths::fixed(1), Repeat::unsafe},
});

} // namespace jvs::sega_code
