// The devices that are not boards, and so have no profile file.
#pragma once

#include "protocol/dialect.hpp"

#include <algorithm>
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
    std::vector<std::string> names;
    names.reserve(built_in_devices.size());
    for (const BuiltIn& device : built_in_devices)
        names.emplace_back(device.name);
    return names;
}

[[nodiscard]] constexpr bool is_built_in(std::string_view name) noexcept {
    return std::ranges::find(built_in_devices, name, &BuiltIn::name) != built_in_devices.end();
}

} // namespace jvs::profile
