#pragma once

#include "text/text.hpp"

namespace jvs::text {

/// Eight hex digits that tell texts apart. It is FNV-1a, which unlike std::hash is the same in every build.
[[nodiscard]] inline std::string fingerprint(std::string_view text) {
    std::uint32_t hash = 2166136261;
    for (const std::uint8_t byte : as_bytes(text))
        hash = (hash ^ byte) * 16777619;
    return hex(hash, 8);
}

} // namespace jvs::text
