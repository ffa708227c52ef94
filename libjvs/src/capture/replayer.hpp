#pragma once

#include "capture/dissector.hpp"
#include "capture/line.hpp"

#include <jvs/link/bus.hpp>

#include <set>

namespace jvs::capture {

/// Plays a capture's requests to a bus, byte for byte and without retries, and compares the replies.
class Replayer {
public:
    struct Options {
        Duration timeout = std::chrono::milliseconds(100);
        /// The capture's pauses are kept up to this length.
        Duration longest_pause = std::chrono::seconds(2);
        /// Without it, a request that writes to a card or a security plate is an Error.
        bool allow_writes = false;
        /// Commands, by name, whose data may differ.
        std::set<std::string, std::less<>> ignored;
    };

    /// A reply that is missing is null.
    struct Difference {
        std::uint64_t number = 0; ///< Of the request, from 1.
        const Line& request;
        const Line* expected = nullptr;
        const Line* actual = nullptr;
        /// The parts that differ. It is empty where the replies cannot be compared part by part.
        std::vector<std::size_t> parts;
    };

    struct Totals {
        std::uint64_t requests = 0;
        std::uint64_t same = 0;
        std::uint64_t different = 0;
        std::uint64_t unchecked = 0; ///< The capture has their replies damaged, dropped or cut off.
        bool enumerated = false;     ///< The capture began after enumeration, and the boards needed one.
    };

    using Sink = std::function<void(const Difference&)>;

    Replayer(Bus& bus, Options options, const Roster& roster, Sink sink);

    /// Takes the capture's packets in order.
    void take(const Packet& packet);
    Totals finish();

private:
    void prepare(const Packet& first);
    void refuse_writes(const Packet& request) const;
    void play(const Line* expected, bool is_known);
    std::optional<Line> transact(Bytes wire, Duration timeout);

    [[nodiscard]] std::optional<std::vector<std::size_t>> compare(const Line* expected,
                                                                  const Line* actual) const;

    Bus* bus_;
    Options options_;
    Sink sink_;
    Dissector live_;
    std::optional<Line> reply_;   ///< What live_ found since the request.
    std::optional<Line> request_; ///< It is played once the capture has shown what became of it.
    std::vector<std::uint8_t> wire_;
    bool awaits_reply_ = false;
    std::optional<Time> last_time_;
    Duration last_sent_{};
    Totals totals_;
};

} // namespace jvs::capture
