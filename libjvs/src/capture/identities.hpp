#pragma once

#include "capture/packet.hpp"

#include <jvs/protocol/identity.hpp>

#include <map>
#include <set>

namespace jvs::capture {

/// Gathers what the boards in a capture said about themselves.
class Identities {
public:
    struct Board {
        std::uint8_t node = 0;
        Identity identity;
        std::set<std::uint8_t> answered; ///< The commands that its identity comes from.
    };

    void add(const Packet& packet);
    /// Those that gave their ident, once for each address they had, in the order of their first enumeration.
    [[nodiscard]] std::vector<Board> finish();

private:
    void close_enumeration();

    std::map<std::uint8_t, Board> current_;
    std::vector<Board> boards_;
};

} // namespace jvs::capture
