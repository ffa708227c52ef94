#pragma once

#include "profile/value.hpp"

#include <jvs/boards/io_board.hpp>

namespace jvs::profile {

struct BoardProfile {
    std::string name;
    std::string description;
    std::string evidence;
    BoardSpec spec;
};

/// Loads the board that `name` stands for. `overrides` is a table whose keys replace the file's.
[[nodiscard]] BoardProfile load_board(const Value& name, const Value& overrides = {});

} // namespace jvs::profile
