// The behaviour is that of psx-spx, "MCU communication protocol". docs/embedding.md lists what we
// chose where it is silent.

#include <jvs/k573/mcu.hpp>

#include "k573/mcu/codes.hpp"
#include "k573/mcu/state.hpp"
#include "protocol/rules.hpp"

namespace jvs::k573 {
namespace {

using namespace std::chrono_literals;
using Phase = McuState::Phase;

/// From the last byte of a reply to the first of the next request.
constexpr Duration request_gap = 200us;
/// How often the bus is asked for its sense level, or for a reply that is late.
constexpr Duration poll_interval = 250us;
constexpr std::uint32_t physical_mask = 0x1FFFFFFF;

} // namespace

struct Mcu::Parts {
    [[nodiscard]] std::uint16_t codes() const noexcept {
        using namespace mcu_code;
        switch (state.phase) {
        case Phase::idle:
        case Phase::held: break;
        case Phase::taking: return no_error | within_packet;
        case Phase::sending:
        case Phase::listening:
        case Phase::receiving: return no_error | busy;
        case Phase::giving: return no_error | (state.taken == 0 ? between_packets : within_packet);
        case Phase::bad_sync: return bad_sync | within_packet;
        case Phase::bad_checksum: return bad_checksum | busy;
        }
        return no_error | between_packets;
    }

    std::uint16_t flags(Duration now) {
        if (now >= sense_due) { // on a port, asking is a system call
            addressed = bus->sense() == Sense::addressed;
            sense_due = now + poll_interval;
        }
        return static_cast<std::uint16_t>((addressed ? 0 : bit::sense) | (state.irdy ? bit::irdy : 0) |
                                          (state.drdy ? bit::drdy : 0));
    }

    void enter(Phase phase, Duration due = never) noexcept {
        state.phase = phase;
        state.due = due;
    }

    void set_reset_pin(bool high) noexcept {
        if (!high) {
            enter(Phase::held);
            state.drdy = false;
            state.data_in = 0;
        } else if (state.phase == Phase::held) {
            enter(Phase::idle);
        }
    }

    /// Takes the word in the latch, if there is one and the MCU is looking for one.
    void take_word(Duration now) {
        if (!state.drdy || (state.phase != Phase::idle && state.phase != Phase::taking))
            return;
        if (state.phase == Phase::idle)
            state.packet.clear();
        state.packet.append(state.data_out);
        state.drdy = false;

        if (!state.packet.has_sync()) {
            enter(Phase::bad_sync);
        } else if (!state.packet.whole()) {
            enter(Phase::taking);
        } else if (!state.packet.valid()) {
            enter(Phase::bad_checksum);
        } else {
            enter(Phase::sending, std::max(now, state.quiet_until) + wire_time(encode().size()));
        }
    }

    void give_word() noexcept {
        state.data_in = state.packet.word(state.taken);
        state.irdy = true;
    }

    void acknowledge(Duration now) {
        state.irdy = false;
        if (state.phase != Phase::giving)
            return;
        if (++state.taken < state.packet.words()) {
            give_word();
        } else {
            enter(Phase::idle);
            take_word(now);
        }
    }

    void step(Duration now) {
        sense_due = Duration::min();
        if (state.phase == Phase::receiving) {
            enter(Phase::giving);
            state.taken = 0;
            give_word();
            return;
        }
        const bool sending = state.phase == Phase::sending;
        if (sending)
            state.sent_at = state.due;
        enter(Phase::listening, now + poll_interval);
        if (sending)
            listen(send(), state.sent_at);
        else
            listen({}, now);
    }

    Bytes encode() {
        wire.assign(state.packet.node(), state.packet.payload());
        return wire.bytes();
    }

    /// The request goes out in one piece, as USB adapters need. Returns how long to block for its reply.
    Duration send() {
        state.partial_size = 0;
        // What came while the MCU was not listening is lost.
        for (std::size_t lost = 0, size = 1; size != 0 && lost < most_bytes_awaited; lost += size)
            size = bus->receive(input, {});
        // The gap must be real too, however fast emulated time runs.
        if (const Duration wait = bus_quiet_until - bus->now(); wait > Duration{})
            bus->pause(wait);
        const Bytes request = encode();
        bus->send(request);
        return patience > Duration{} ? patience + wire_time(request.size()) : Duration{};
    }

    /// Looks for a reply, which reaches the CPU at `earliest` or when its wire time is over.
    void listen(Duration wait, Duration earliest) {
        Decoder decoder;
        Bytes fresh = Bytes(state.partial).first(state.partial_size);
        static_cast<void>(decoder.next(fresh));

        Duration deadline = bus->now() + wait;
        for (std::size_t heard = 0; heard < most_bytes_awaited;) {
            const Duration left = wait > Duration{} ? std::max(deadline - bus->now(), Duration{}) : wait;
            const Bytes chunk = Bytes(input).first(bus->receive(input, left));
            if (chunk.empty())
                return;
            heard += chunk.size();
            deadline += wire_time(chunk.size());
            for (fresh = chunk; const auto frame = decoder.next(fresh);)
                if (frame->valid && !is_echo(*frame))
                    return accept(*frame, earliest);
            keep_partial(chunk, decoder.pending());
        }
    }

    /// Many adapters hear their own request.
    [[nodiscard]] bool is_echo(const Frame& frame) const {
        return frame.node == state.packet.node() && std::ranges::equal(frame.payload, state.packet.payload());
    }

    void keep_partial(Bytes chunk, std::size_t pending) {
        const Bytes added = chunk.last(std::min(pending, chunk.size()));
        std::ranges::copy(added, state.partial.begin() + (pending - added.size()));
        state.partial_size = pending;
    }

    void accept(const Frame& reply, Duration earliest) {
        state.packet.assign(reply.node, reply.payload);
        const Duration end = state.sent_at + packet_gap + wire_time(encode().size());
        enter(Phase::receiving, std::max(end, earliest));
        state.quiet_until = state.due + request_gap;
        bus_quiet_until = bus->now() + request_gap;
    }

    Bus* bus;
    Duration patience;
    McuState state{};

    bool addressed = false;
    Duration sense_due = Duration::min();
    Duration bus_quiet_until = bus->now(); ///< On the bus's own clock.
    WireFrame wire{};
    std::array<std::uint8_t, max_wire_size> input{};
};

Mcu::Mcu(Bus& bus, Duration patience) : parts_(std::make_unique<Parts>(Parts{&bus, patience})) {}
Mcu::Mcu(Mcu&&) noexcept = default;
Mcu& Mcu::operator=(Mcu&&) noexcept = default;
Mcu::~Mcu() = default;

std::uint16_t Mcu::read(std::uint32_t address, Duration now) {
    if (now >= parts_->state.due)
        advance(now);
    switch (address & physical_mask) {
    case reg::codes: return parts_->codes();
    case reg::flags: return parts_->flags(now);
    case reg::data_in: return parts_->state.data_in;
    default: return 0;
    }
}

void Mcu::write(std::uint32_t address, std::uint16_t value, Duration now) {
    McuState& state = parts_->state;
    if (now >= state.due)
        advance(now);
    switch (address & physical_mask) {
    case reg::control: return parts_->set_reset_pin((value & bit::run) != 0);
    case reg::clear: return parts_->acknowledge(now);
    case reg::data_out:
        state.data_out = value;
        state.drdy = state.phase != Phase::held;
        return parts_->take_word(now);
    default: return;
    }
}

Duration Mcu::next_change() const noexcept {
    return parts_->state.due;
}

void Mcu::advance(Duration now) {
    while (parts_->state.due != never && now >= parts_->state.due)
        parts_->step(now);
}

std::vector<std::uint8_t> Mcu::save() const {
    return parts_->state.save();
}

void Mcu::restore(Bytes saved) {
    parts_->state = McuState::load(saved);
    parts_->sense_due = Duration::min();
}

} // namespace jvs::k573
