// The checks that the two BIOS shells make of the JVS MCU (psx-spx, "JVS MCU test sequence").
#pragma once

#include "k573/host/registers.hpp"

#include <string>

namespace jvs::k573 {

struct Check {
    std::string_view bios;
    int number = 0; ///< From 1, within its BIOS.
    std::string action;
    /// The registers in words: "status 0, error 3".
    std::string expected;
    std::string found;

    [[nodiscard]] bool passed() const noexcept { return found == expected; }
};

[[nodiscard]] Check check_as_700a01(Registers& registers);
/// All 35, whether or not they pass. The MCU is reset at the end.
[[nodiscard]] std::vector<Check> check_as_700b01(Registers& registers);

/// Throws Failure, with what the BIOS would show, unless the check passed.
void require_pass(const Check& check);

} // namespace jvs::k573
