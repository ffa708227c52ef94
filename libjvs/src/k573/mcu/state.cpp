#include "k573/mcu/state.hpp"

#include <jvs/error.hpp>

namespace jvs::k573 {
namespace {

using Phase = McuState::Phase;

constexpr std::uint32_t signature = 0x4D4355; // "MCU"
constexpr std::uint8_t version = 1;
constexpr std::size_t max_saved_size = 1024;
/// About 146 years, which leaves room to add to any time without overflow.
constexpr Duration latest = Duration::max() / 2;

void put_time(Writer& out, Duration time) {
    const auto count = static_cast<std::uint64_t>(time.count());
    out.u32(static_cast<std::uint32_t>(count >> 32U));
    out.u32(static_cast<std::uint32_t>(count));
}

Duration take_time(Reader& in) {
    const std::uint64_t high = in.u32();
    return Duration(static_cast<std::int64_t>(high << 32U | in.u32()));
}

bool is_consistent(const McuState& state) {
    const bool timed = state.due != Mcu::never;
    if (state.sent_at > latest || state.quiet_until > latest || (timed && state.due > latest))
        return false;
    switch (state.phase) {
    case Phase::idle:
    case Phase::held:
    case Phase::bad_sync:
    case Phase::bad_checksum: return !timed;
    case Phase::taking: return !timed && !state.packet.whole();
    case Phase::sending:
    case Phase::listening:
    case Phase::receiving: return timed && state.packet.valid();
    case Phase::giving: return !timed && state.packet.valid() && state.taken < state.packet.words();
    }
    return false;
}

} // namespace

std::vector<std::uint8_t> McuState::save() const {
    std::array<std::uint8_t, max_saved_size> buffer{};
    Writer out(buffer);
    out.u24(signature);
    out.u8(version);
    out.u8(static_cast<std::uint8_t>(phase));
    for (const Duration time : {due, sent_at, quiet_until})
        put_time(out, time);
    out.u8(irdy ? 1 : 0);
    out.u8(drdy ? 1 : 0);
    out.u16(data_in);
    out.u16(data_out);
    out.u8(taken);
    out.u8(static_cast<std::uint32_t>(packet.words()));
    for (std::size_t index = 0; index < packet.words(); ++index)
        out.u16(packet.word(index));
    out.u16(static_cast<std::uint32_t>(partial_size));
    out.put(Bytes(partial).first(partial_size));
    return {out.written().begin(), out.written().end()};
}

McuState McuState::load(Bytes saved) {
    Reader in(saved);
    if (in.u24() != signature)
        throw Error("this is not a saved state of the JVS MCU");
    if (in.u8() > version)
        throw Error("the JVS MCU's state was saved by a later release of libjvs; load it with that one");

    McuState state;
    state.phase = static_cast<Phase>(in.u8());
    for (Duration* time : {&state.due, &state.sent_at, &state.quiet_until})
        *time = take_time(in);
    state.irdy = in.u8() != 0;
    state.drdy = in.u8() != 0;
    state.data_in = in.u16();
    state.data_out = in.u16();
    state.taken = in.u8();
    for (std::size_t words = in.u8(); words > 0 && !state.packet.whole(); --words)
        state.packet.append(in.u16());
    const Bytes partial = in.take(std::min<std::size_t>(in.u16(), max_wire_size));
    std::ranges::copy(partial, state.partial.begin());
    state.partial_size = partial.size();

    // Whatever was cut short, left over or out of range does not come out the same.
    if (!is_consistent(state) || !std::ranges::equal(state.save(), saved))
        throw Error("the JVS MCU's saved state is damaged");
    return state;
}

} // namespace jvs::k573
