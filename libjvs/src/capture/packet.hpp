// What the dissector makes of a record.
#pragma once

#include "capture/record.hpp"

#include <jvs/protocol/command.hpp>

#include <algorithm>

namespace jvs::capture {

/// One command of a request and, once the reply is in, its answer.
struct Step {
    Call call;
    std::optional<Answer> answer;

    /// Whether this is the whole of the standard command `code`.
    [[nodiscard]] bool is(std::uint8_t code) const noexcept {
        return call.complete && call.command->code == code;
    }
    [[nodiscard]] bool succeeded() const noexcept { return answer && answer->report == Report::normal; }
};

/// All that it borrows is good for the length of the call that passes it.
struct Packet {
    enum class Kind : std::uint8_t { request, reply, stray, loss, board };
    enum class Pairing : std::uint8_t {
        none,   ///< Not a reply, or one whose request is not in the capture.
        fits,   ///< It has the shape that the request calls for, as far as that is known.
        misfit, ///< It followed a request, and has another shape or is damaged.
    };

    Kind kind = Kind::stray;
    const Record& record;
    Frame frame;
    /// Whom a request is for, or who replied: for SETADDR, the address taken. 0 if that is not known.
    std::uint8_t node = 0;
    std::span<const Step> steps; ///< A reply has those of its request.

    bool echo = false;         ///< The frame before, heard once more. It has no steps.
    bool awaits_reply = false; ///< A request, other than the broadcasts that get none.
    bool again = false;        ///< The same request as the unanswered one before.
    bool guessed = false;      ///< Taken for a Type X request, though it could be a lone reply.
    bool board_known = false;  ///< Whether the node's vendor commands, if any, are known.

    Pairing pairing = Pairing::none;
    bool retransmitted = false;
    Bytes unexplained;         ///< What is left of a reply after its status and its answers.
    std::optional<Time> delay; ///< From the request's last byte to the reply's first.

    [[nodiscard]] bool is_frame() const noexcept { return kind == Kind::request || kind == Kind::reply; }

    /// The step that is this standard command, or null.
    [[nodiscard]] const Step* find(std::uint8_t code) const noexcept {
        const auto found = std::ranges::find_if(steps, [&](const Step& step) { return step.is(code); });
        return found != steps.end() ? &*found : nullptr;
    }

    /// Whether it is the request that takes every board's address away.
    [[nodiscard]] bool resets() const noexcept {
        const Step* reset = kind == Kind::request && node == broadcast_node ? find(code::reset) : nullptr;
        return reset && reset->call.arguments().front() == reset_argument;
    }

    /// What a board calls itself, if this is the reply in which it does.
    [[nodiscard]] std::optional<Bytes> ident() const noexcept {
        const Step* step = pairing == Pairing::fits ? find(code::ioident) : nullptr;
        if (!step || !step->answer || !step->succeeded())
            return std::nullopt;
        return step->answer->data.first(step->answer->data.size() - 1);
    }
};

using PacketSink = std::function<void(const Packet&)>;

} // namespace jvs::capture
