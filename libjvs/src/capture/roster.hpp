#pragma once

#include "capture/record.hpp"
#include "protocol/dialect.hpp"

#include <map>
#include <string>

namespace jvs::capture {

/// Which board has which address, and so what its vendor commands mean.
class Roster {
public:
    /// Says what a node speaks, whatever its ident. Null is a board without vendor commands.
    void declare(std::uint8_t node, const Dialect* dialect) { declared_[node] = dialect; }
    /// Says what the nodes speak whose ident is missing or does not tell.
    void assume(const Dialect* dialect) noexcept { assumed_ = dialect; }

    void learn(std::uint8_t node, std::string_view ident);
    /// Forgets the idents, as after RESET the addresses may go to other boards.
    void forget() noexcept { seen_.clear(); }

    [[nodiscard]] bool knows(std::uint8_t node) const;
    [[nodiscard]] CommandTable vendor_commands(std::uint8_t node) const;
    /// Gives a record for each ident that has a dialect, with which a capture can begin midway.
    void introduce(std::optional<Time> time, const RecordSink& sink) const;

private:
    struct Seen {
        std::string ident;
        const Dialect* dialect = nullptr;
    };

    std::map<std::uint8_t, const Dialect*> declared_;
    std::optional<const Dialect*> assumed_;
    std::map<std::uint8_t, Seen> seen_;
};

} // namespace jvs::capture
