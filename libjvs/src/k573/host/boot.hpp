// How a 573 finds the boards on its bus.
#pragma once

#include "k573/host/driver.hpp"

#include <jvs/protocol/identity.hpp>
#include <jvs/protocol/input.hpp>

namespace jvs::k573 {

struct FoundBoard {
    enum class Kind : std::uint8_t { other, white_io, calendar };

    Target target;
    std::string ident;
    Kind kind = Kind::other;
    /// The loader does not ask for these two.
    Features features;
    std::vector<Input> pressed;
};

struct Enumeration {
    std::vector<FoundBoard> boards;
    /// Whether sense was low at the end, which is how a 573 knows that every board has an address.
    bool sense_fell = false;

    /// The first board of a kind, or null.
    [[nodiscard]] const FoundBoard* find(FoundBoard::Kind kind) const;
};

/// The start of a boot: the BIOS checks the MCU, and the loader enumerates in search of a calendar.
[[nodiscard]] Enumeration run_loader(Driver& driver);
/// The game enumerates again, asks each board for its features, and reads any switches once.
[[nodiscard]] Enumeration start_game(Driver& driver);

} // namespace jvs::k573
