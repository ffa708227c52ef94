#pragma once

#include <jvs/slave/chain.hpp>

#include <random>

namespace jvs::test {

/// A bus to a chain that flips, drops and doubles bytes both ways, and hands them over in pieces.
/// Its clock moves only by waiting.
class NoisyBus final : public Bus {
public:
    /// One byte in `bytes_per_fault` is damaged, on average.
    NoisyBus(Chain& chain, unsigned seed, unsigned bytes_per_fault, bool echo)
        : chain_(&chain), random_(seed), bytes_per_fault_(bytes_per_fault), echo_(echo) {}

    void send(Bytes wire) override {
        ++packets;
        arrived_.clear();
        damage(wire, arrived_);
        unread_.assign(arrived_.begin(), echo_ ? arrived_.end() : arrived_.begin());
        read_ = 0;

        Bytes reply;
        for (Bytes input = arrived_; const auto frame = decoder_.next(input);) {
            note_if_forged(*frame, wire, {});
            reply = chain_->handle(*frame);
            damage(reply, unread_);
        }
        Decoder hosts_view;
        for (Bytes input = unread_; const auto frame = hosts_view.next(input);)
            note_if_forged(*frame, wire, reply);
    }

    std::size_t receive(std::span<std::uint8_t> buffer, Duration timeout) override {
        const std::size_t left = std::min(buffer.size(), unread_.size() - read_);
        const std::size_t size = left == 0 ? 0 : 1 + random_() % left;
        std::ranges::copy(Bytes(unread_).subspan(read_, size), buffer.begin());
        read_ += size;
        now_ += size == 0 ? timeout : wire_time(size);
        return size;
    }

    Sense sense() override { return chain_->sense(); }
    void set_baud(std::uint32_t /*baud*/) override {}
    Duration now() override { return now_; }
    void pause(Duration time) override { now_ += time; }

    std::uint64_t packets = 0;
    std::uint64_t faults = 0;
    /// Damaged frames whose SUM came out right, which no receiver can tell from good ones.
    std::uint64_t forgeries = 0;

private:
    void damage(Bytes bytes, std::vector<std::uint8_t>& out) {
        for (const std::uint8_t byte : bytes) {
            if (random_() % bytes_per_fault_ != 0) {
                out.push_back(byte);
                continue;
            }
            ++faults;
            switch (random_() % 3) {
            case 0: out.push_back(static_cast<std::uint8_t>(byte ^ 1U << random_() % 8)); break;
            case 1: out.insert(out.end(), 2, byte); break;
            default: break;
            }
        }
    }

    void note_if_forged(const Frame& frame, Bytes request, Bytes reply) {
        if (!frame.valid || (frame.node == master_node && frame.payload.empty())) // a reply needs a status
            return;
        scratch_.assign(frame.node, frame.payload);
        if (!std::ranges::equal(scratch_.bytes(), request) && !std::ranges::equal(scratch_.bytes(), reply))
            ++forgeries;
    }

    Chain* chain_;
    std::mt19937 random_;
    unsigned bytes_per_fault_;
    bool echo_;
    Decoder decoder_;
    WireFrame scratch_;
    std::vector<std::uint8_t> arrived_;
    std::vector<std::uint8_t> unread_;
    std::size_t read_ = 0;
    Duration now_{};
};

} // namespace jvs::test
