#pragma once

#include "support/rig.hpp"

#include <jvs/error.hpp>

#include <deque>
#include <functional>

namespace jvs::test {

/// Emulated boards on a bus whose every packet meets the fate that a test gives it.
class ScriptedBus final : public Bus {
public:
    enum class Fate : std::uint8_t {
        fine,
        request_lost,
        request_damaged,
        reply_lost,
        reply_damaged,
        reply_cut,
        reply_late, ///< It comes just after the next request.
    };
    static constexpr int fate_count = 7;

    IoBoard& add(const BoardSpec& spec = generic_board()) {
        chain.add(boards.emplace_back(spec));
        return boards.back();
    }

    void send(Bytes wire) override {
        Decoder decoder;
        Bytes input = wire;
        Frame frame = decoder.next(input).value();
        sent.push_back(hex({&frame.node, 1}) + ": " + hex(frame.payload));
        shortest_gap = std::min(shortest_gap, now_ - last_read_);
        if (echo)
            unread_.insert(unread_.end(), wire.begin(), wire.end());
        unread_.insert(unread_.end(), late_.begin(), late_.end());

        const Fate fate = fates.empty() ? Fate::fine : fates.front();
        if (!fates.empty())
            fates.pop_front();
        frame.valid = fate != Fate::request_damaged;
        const bool heard = fate != Fate::request_lost && baud == chain.baud();
        Buffer reply = heard ? answer(frame) : Buffer{};
        if (fate == Fate::reply_damaged && !reply.empty())
            reply.back() ^= 1U;
        if (fate == Fate::reply_cut && !reply.empty())
            reply.pop_back();

        // Behind a late reply, the next is on its way too.
        auto& queue = late_.empty() ? unread_ : following_;
        late_ = fate == Fate::reply_late ? reply : Buffer{};
        if (fate != Fate::reply_lost && fate != Fate::reply_late)
            queue.insert(queue.end(), reply.begin(), reply.end());
    }

    std::size_t receive(std::span<std::uint8_t> buffer, Duration timeout) override {
        if (unread_.empty() && timeout > Duration{})
            unread_.swap(following_);
        if (unread_.empty()) {
            const bool babbles = babble_interval && *babble_interval <= timeout;
            now_ += babbles ? *babble_interval : timeout;
            buffer.front() = 0x55;
            return babbles ? 1 : 0;
        }
        buffer.front() = unread_.front();
        unread_.pop_front();
        last_read_ = now_;
        return 1;
    }

    Sense sense() override { return stuck_sense.value_or(chain.sense()); }
    void set_baud(std::uint32_t wanted) override {
        if (wanted > port_limit)
            throw Error("the port does not take that speed");
        baud = wanted;
    }
    Duration now() override { return now_; }
    void pause(Duration time) override { now_ += time; }

    std::deque<IoBoard> boards;
    Chain chain;
    /// For the next packets; after them all is fine.
    std::deque<Fate> fates;
    /// May answer in the chain's place, with a payload in hex or "" for silence.
    std::function<std::optional<std::string>(const Frame&)> impostor;
    std::optional<Sense> stuck_sense;
    std::optional<Duration> babble_interval;
    bool echo = false;
    std::uint32_t port_limit = 3'000'000;

    std::vector<std::string> sent; ///< "01: 20 02 02"
    std::uint32_t baud = standard_baud;
    Duration shortest_gap = Duration::max();

private:
    Buffer answer(const Frame& frame) {
        const std::optional<std::string> payload = impostor ? impostor(frame) : std::nullopt;
        const WireFrame forged = payload && !payload->empty() ? WireFrame(0, bytes(*payload)) : WireFrame();
        const Bytes reply = payload ? forged.bytes() : chain.handle(frame);
        return {reply.begin(), reply.end()};
    }

    std::deque<std::uint8_t> unread_;
    std::deque<std::uint8_t> following_;
    Buffer late_;
    Duration now_ = std::chrono::seconds(1);
    Duration last_read_{};
};

} // namespace jvs::test
