// Words for writing command tables.
#pragma once

#include <jvs/protocol/command.hpp>

namespace jvs::lengths {

constexpr Length fixed(std::uint8_t size) {
    return {.base = size};
}

constexpr Length counted(std::uint8_t base, std::uint8_t at, std::uint8_t unit = 1,
                         std::uint8_t most = 0xFF) {
    return {.rule = Length::Rule::counted, .base = base, .at = at, .unit = unit, .most = most};
}

constexpr Length product(std::uint8_t base, std::uint8_t at) {
    return {.rule = Length::Rule::product, .base = base, .at = at};
}

constexpr Length custom(std::size_t (*measure)(Bytes request)) {
    return {.rule = Length::Rule::custom, .measure = measure};
}

inline constexpr Length none = fixed(0);
inline constexpr Length text{.rule = Length::Rule::text};
inline constexpr Length feature_list{.rule = Length::Rule::features};

} // namespace jvs::lengths
