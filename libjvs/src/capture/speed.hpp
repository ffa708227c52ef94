#pragma once

#include "protocol/rules.hpp"

#include <jvs/protocol/identity.hpp>

namespace jvs::capture {

/// The speed that the bus has after a good frame, if that is a RESET or a COMMCHG.
[[nodiscard]] inline std::optional<std::uint32_t> baud_after(std::uint8_t node, Bytes payload) noexcept {
    Reader in(payload);
    const std::uint8_t command = in.u8();
    const std::uint8_t argument = in.u8();
    if (node != broadcast_node || payload.size() < 2)
        return std::nullopt;
    if (is_reset(node, payload))
        return dash_bauds.front();
    if (command == code::commchg && argument < dash_bauds.size())
        return dash_bauds[argument];
    return std::nullopt;
}

} // namespace jvs::capture
