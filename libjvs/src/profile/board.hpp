#pragma once

#include "profile/value.hpp"

#include <jvs/boards/io_board.hpp>

namespace jvs::profile {

struct BoardProfile {
    std::string name;
    std::filesystem::path file;
    std::string description;
    std::string evidence;
    /// The keys whose values no source gives.
    std::vector<std::string> assumed;
    BoardSpec spec;
};

/// Loads the board that `name` stands for. `overrides` is a table whose keys replace the file's.
[[nodiscard]] BoardProfile load_board(const Value& name, const Value& overrides = {});

/// A profile that extends no other, as TOML. Loading it gives the same spec.
/// Throws Error if the ident is too long for any board to have.
[[nodiscard]] std::string board_toml(const BoardProfile& profile);

/// The profile of a clone: it answers with the same ident, revisions and feature bytes, and has the
/// vendor commands that go with the ident. `evidence` is a sentence on where the identity came from.
[[nodiscard]] std::string board_toml(const Identity& identity, std::string_view evidence);

/// Advice for the user if a profile cannot stand in for the board with this ident; otherwise empty.
[[nodiscard]] std::string clone_warning(std::string_view ident);

} // namespace jvs::profile
