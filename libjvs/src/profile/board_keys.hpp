// The keys of a board profile. Each knows how to read and how to write its value.
#pragma once

#include "profile/value.hpp"
#include "protocol/rules.hpp"

#include <jvs/boards/io_board.hpp>

#include <functional>

namespace jvs::profile {

/// A board while its keys are being read. `features` says what it has, and the spec's feature list
/// in which order and among which oddities that is declared.
struct BoardDraft {
    BoardSpec spec;
    Features features;

    [[nodiscard]] static BoardDraft of(const BoardSpec& spec);
    [[nodiscard]] BoardSpec finish() const;
};

struct BoardKey {
    std::string_view name;
    std::function<void(const Value&, BoardDraft&)> read;
    /// The value as TOML, or empty if it need not be written.
    std::function<std::string(const BoardDraft&)> write;
};

/// In the order in which they are applied and written.
[[nodiscard]] const std::vector<BoardKey>& board_keys();

} // namespace jvs::profile
