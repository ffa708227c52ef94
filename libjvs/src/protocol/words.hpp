// Protocol values as a user reads them.
#pragma once

#include <jvs/link/bus.hpp>
#include <jvs/protocol/command.hpp>
#include <jvs/protocol/identity.hpp>

#include <string>
#include <vector>

namespace jvs {

[[nodiscard]] std::string_view to_words(Status status);
[[nodiscard]] std::string_view to_words(Report report);
[[nodiscard]] std::string_view to_words(Sense sense);

/// A phrase for each declared feature: "2 players of 13 switches", "2 coin slots".
[[nodiscard]] std::vector<std::string> to_words(const Features& features);

/// A BCD revision: 0x13 is "1.3".
[[nodiscard]] std::string revision_text(std::uint8_t revision);

} // namespace jvs
