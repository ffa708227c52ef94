#include "jvsctl/commands/573/bridge_messages.hpp"

#include <jvs/protocol/cursor.hpp>

namespace jvsctl {

using namespace jvs;

BridgedMcu::Greeting BridgedMcu::greet() {
    mcu_.write(k573::reg::control, 0, now_);
    mcu_.write(k573::reg::control, k573::bit::run, now_);
    mcu_.write(k573::reg::clear, 0, now_);

    constexpr std::uint32_t name_and_version = 0x35373301;
    Greeting greeting{};
    Writer out(greeting);
    out.u32(name_and_version);
    out.u32(static_cast<std::uint32_t>(patience_ / std::chrono::milliseconds(1)));
    return greeting;
}

BridgedMcu::Answer BridgedMcu::serve(const Access& access) {
    Reader in(access);
    const std::uint32_t address = in.u32();
    const std::uint16_t value = in.u16();
    now_ += Duration(in.u32());
    mcu_.write(address, value, now_);

    constexpr Duration longest_validity = std::chrono::milliseconds(1); // sense may change at any time
    Answer answer{};
    Writer out(answer);
    for (const std::uint32_t readable : {k573::reg::codes, k573::reg::flags, k573::reg::data_in})
        out.u16(mcu_.read(readable, now_));
    out.u32(static_cast<std::uint32_t>(std::min(mcu_.next_change() - now_, longest_validity).count()));
    return answer;
}

} // namespace jvsctl
