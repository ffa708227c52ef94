#pragma once

#include <jvs/protocol/command.hpp>

namespace jvs {

inline constexpr std::string_view white_io_name = "white-io";
inline constexpr std::string_view calendar_name = "master-calendar";
inline constexpr std::string_view white_io_ident_prefix = "KONAMI CO.,LTD.;White I/O;";
inline constexpr std::string_view calendar_ident_prefix = "KONAMI CO.,LTD.;Master Calendar;";

/// A family of boards that share vendor commands.
struct Dialect {
    std::string_view name;
    std::string_view ident_prefix; ///< Empty when no ident marks it.
    CommandTable commands;
};

[[nodiscard]] std::span<const Dialect> dialects() noexcept;

/// The dialect that a board with this ident speaks, or null if it is not known to have one.
[[nodiscard]] const Dialect* dialect_of(std::string_view ident) noexcept;

} // namespace jvs
