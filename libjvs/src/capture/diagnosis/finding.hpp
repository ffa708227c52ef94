#pragma once

#include <jvs/link/bus.hpp>

#include <string>

namespace jvs::diagnosis {

/// The state of a bus. Those before `no_port` are healthy.
enum class State : std::uint8_t {
    ok,
    starting,
    idle,
    no_port,
    silence,
    swapped_wires,
    wrong_speed,
    checksum_errors,
    no_address,
    address_unanswered,
    sense_not_seen,
    stops_after_ident,
    stops_after_features,
    no_reply,
};

struct Finding {
    State state = State::silence;
    std::uint8_t node = 0;         ///< The address concerned, if there is one.
    std::optional<Duration> quiet; ///< Since the last frame; nothing before the first.
};

/// Who has heard the bus, which decides what the user can do next.
enum class Listener : std::uint8_t { bystander, board, board_without_sense };

/// A finding in words. `code` is for programs, and never changes.
struct Verdict {
    std::string code;
    bool healthy = false;
    std::string sentence;
    std::string next_step; ///< Empty when there is nothing to do.
};

[[nodiscard]] Verdict explain(const Finding& finding, Listener listener);

} // namespace jvs::diagnosis
