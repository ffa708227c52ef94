#pragma once

#include "capture/narrator.hpp"

namespace jvs::capture {

/// Retells a capture briefly: a line for each exchange that says something new, and one for each
/// run of RAM transfers or of a record's characters.
class Story {
public:
    using Sink = std::function<void(const Line&)>;

    explicit Story(Sink sink) : sink_(std::move(sink)) {}

    void take(Exchange exchange);
    void flush();

private:
    /// Exchanges that each carry the next piece of one thing.
    struct Run {
        Line first;
        std::uint64_t exchanges = 0;
        std::uint64_t size = 0;
        std::vector<std::uint8_t> start; ///< Its first bytes.
        bool is_news = false;
    };

    bool extend_run(const Line& request, const Line& reply);

    Sink sink_;
    std::optional<Run> run_;
};

} // namespace jvs::capture
