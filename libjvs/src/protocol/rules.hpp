// Small rules of the standard that more than one role needs.
#pragma once

#include <jvs/protocol/command.hpp>
#include <jvs/protocol/cursor.hpp>

namespace jvs {

/// A reply's room once the status is in.
inline constexpr std::size_t max_reports = max_payload - 1;
/// The most data that one command can bring.
inline constexpr std::size_t max_answer_data = max_reports - 1;
/// What that data can hold: players of one byte after the system's, 16-bit channels, and single bits.
inline constexpr int most_players = max_answer_data - 1;
inline constexpr int most_channels = max_answer_data / 2;
inline constexpr int most_misc_switches = 8 * max_answer_data;
/// Well above any echo and reply together. It ends a wait on a bus that never falls silent.
inline constexpr std::size_t most_bytes_awaited = 4 * max_wire_size;
/// The COMMVER of a board with JVS Dash.
inline constexpr std::uint8_t dash_version = 0x20;

inline constexpr std::array<std::uint8_t, 2> reset_request{code::reset, reset_argument};

[[nodiscard]] constexpr bool is_status(std::uint8_t byte) noexcept {
    return Status{byte} >= Status::normal && Status{byte} <= Status::overflow;
}

[[nodiscard]] constexpr bool is_report(std::uint8_t byte) noexcept {
    return Report{byte} >= Report::normal && Report{byte} <= Report::busy;
}

[[nodiscard]] constexpr bool is_reset(std::uint8_t node, Bytes request) noexcept {
    return node == broadcast_node && Reader(request).u16() == Reader(reset_request).u16();
}

/// Whether every command of a request is known, and may run twice.
[[nodiscard]] inline bool is_repeatable(Bytes request, CommandTable vendor) noexcept {
    while (!request.empty())
        if (const Call call = take_call(request, vendor);
            !call.command || call.command->repeat == Repeat::unsafe)
            return false;
    return true;
}

} // namespace jvs
