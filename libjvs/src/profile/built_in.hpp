// The devices that are not boards, and so have no profile file.
#pragma once

#include "protocol/dialect.hpp"

#include <string>
#include <vector>

namespace jvs::profile {

struct BuiltIn {
    std::string_view name;
    std::string_view description;
};

inline constexpr auto built_in_devices = std::to_array<BuiltIn>({
    {white_io_name, "Konami's memory card reader and pad board for the System 573"},
    {calendar_name, "Konami's factory tool; a game that finds it rewrites its cartridge and clock"},
});

[[nodiscard]] inline std::vector<std::string> built_in_names() {
    return {std::string(white_io_name), std::string(calendar_name)};
}

[[nodiscard]] constexpr bool is_built_in(std::string_view name) noexcept {
    return name == white_io_name || name == calendar_name;
}

} // namespace jvs::profile
