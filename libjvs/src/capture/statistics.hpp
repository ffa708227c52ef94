#pragma once

#include "capture/histogram.hpp"
#include "capture/packet.hpp"

#include <string>

namespace jvs::capture {

/// Sums up a capture. Each frame is counted once: as a request, a reply, an echo or a bad checksum.
struct Statistics {
    /// How often a node got one command.
    struct Use {
        const Command* command = nullptr; ///< Null for all that are not known.
        std::uint64_t count = 0;
        std::optional<Time> latest;
        Time active{}; ///< The sum of the gaps between uses, without those of over a second.
        std::uint64_t gaps = 0;
    };

    struct Node {
        std::vector<std::string> idents; ///< After a reset, another board may have the address.
        std::uint64_t requests = 0;
        std::uint64_t replies = 0;
        std::vector<Use> uses;
        Histogram delays;

        /// How many times a second it got its commonest command; nothing in a capture without times.
        [[nodiscard]] std::optional<double> poll_rate() const;
    };

    struct Errors {
        std::uint64_t bad_checksums = 0;
        std::uint64_t missing_replies = 0;
        std::uint64_t lone_replies = 0; ///< Their requests were not seen.
        std::uint64_t misfit_replies = 0;
        std::uint64_t error_statuses = 0;
        std::uint64_t error_reports = 0;
        std::uint64_t busy_reports = 0;
        std::uint64_t retransmits = 0;
        std::uint64_t stray_bytes = 0;
        std::uint64_t lost_bytes = 0;
    };

    void add(const Packet& packet);

    std::uint64_t bytes = 0;
    std::uint64_t frames = 0;
    std::uint64_t requests = 0;
    std::uint64_t replies = 0;
    std::uint64_t echoes = 0;
    Errors errors;
    std::optional<Time> first;
    std::optional<Time> last;
    std::vector<Node> nodes = std::vector<Node>(256); ///< By the address that requests went to.

private:
    void add_request(const Packet& packet);
    void add_reply(const Packet& packet);
    void add_ident(std::uint8_t node, Bytes ident);

    std::uint8_t asked_ = 0;
    bool awaiting_ = false;
};

} // namespace jvs::capture
