// The board on which targets play a layout.
#pragma once

#include "fuzz/target.hpp"

#include "mapping/mapper.hpp"
#include "profile/board.hpp"

namespace jvs::fuzz {

[[nodiscard]] inline mapping::BoundLayout bind_to_generic(const mapping::Layout& layout) {
    static const std::array boards{mapping::Board{
        "generic", IoBoard(profile::load_board(profile::from_flag("--fuzz", "", "generic")).spec).inputs(),
        8}};
    return mapping::bind(layout, boards);
}

inline void require_within_limits(const std::vector<mapping::Change>& changes) {
    for (const mapping::Change& change : changes)
        require(change.relative || change.destination.eject ||
                    static_cast<std::uint32_t>(change.value) <= input_limit(change.destination.input.kind),
                "a layout keeps each input within its limit");
}

} // namespace jvs::fuzz
