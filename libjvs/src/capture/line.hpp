// A packet in words.
#pragma once

#include "capture/packet.hpp"

#include <string>
#include <vector>

namespace jvs::capture {

/// Unlike a packet, it owns all it has. Its text is printable ASCII, whatever was on the bus.
struct Line {
    /// One command's share of the frame.
    struct Part {
        const Command* command = nullptr; ///< Null if it is not known.
        std::vector<std::uint8_t> call;   ///< From the code on.
        std::optional<Report> report;     ///< In a reply that got as far as this command.
        std::vector<std::uint8_t> data;
        std::string text; ///< Empty if there is no more to say than the name, or "ok".

        [[nodiscard]] std::string_view name() const noexcept { return command ? command->name : "unknown"; }
    };

    Packet::Kind kind = Packet::Kind::stray;
    std::uint8_t node = 0; ///< As in Packet.
    std::uint8_t to = 0;   ///< The frame's own address byte.
    bool valid = false;
    std::vector<std::uint8_t> payload;
    std::optional<Time> time;
    std::optional<Time> delay;
    std::vector<Part> parts;
    std::string text;
    bool echo = false;
    bool trouble = false; ///< It shows a fault of the bus, the host or the board.

    // These take more than one packet to tell, so the narrator sets them.
    std::optional<Time> elapsed; ///< Since the capture began.
    bool unanswered = false;
    bool repeat = false;           ///< Its exchange says nothing new.
    std::uint64_t stray_bytes = 0; ///< Since the frame before.
    std::uint64_t lost_bytes = 0;

    [[nodiscard]] bool is_frame() const noexcept {
        return kind == Packet::Kind::request || kind == Packet::Kind::reply;
    }
};

[[nodiscard]] Line to_line(const Packet& packet);

/// For a run of `count` stray bytes that began with `first`.
[[nodiscard]] std::string stray_words(Bytes first, std::uint64_t count);

} // namespace jvs::capture
