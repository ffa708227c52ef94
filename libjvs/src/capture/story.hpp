#pragma once

#include "capture/narrator.hpp"

namespace jvs::capture {

/// Retells a capture briefly: a line for each exchange that says something new, and one for each
/// transfer that takes many, such as a firmware upload, the reading of a card or a calendar's record.
class Story {
public:
    using Sink = std::function<void(const Line&)>;

    /// What one exchange moves.
    struct Piece {
        enum class Kind : std::uint8_t { ram_read, ram_write, card_read, card_write, record, status };

        Kind kind = Kind::status;
        std::uint32_t place = 0; ///< An address, or a card's port and frame.
        std::uint32_t size = 0;  ///< In bytes, or frames.
        std::vector<std::uint8_t> bytes;
    };

    explicit Story(Sink sink) : sink_(std::move(sink)) {}

    void take(Exchange exchange);
    void flush();

private:
    struct Transfer {
        Line line;   ///< Its first exchange, retold.
        Piece whole; ///< With its first bytes only.
        std::uint64_t pieces = 1;
        std::string status;
        std::optional<Time> latest;
        bool is_news = false;
    };

    void add(const Line& request, const Line& reply, Piece piece);
    [[nodiscard]] bool continues(const Line& request, const Piece& piece) const;

    Sink sink_;
    std::optional<Transfer> transfer_;
};

} // namespace jvs::capture
