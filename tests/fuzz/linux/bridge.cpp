// What MAME's plugin sends to `jvsctl 573 bridge`.
#include "fuzz/scripted_bus.hpp"

#include "jvsctl/commands/573/bridge_messages.hpp"

#include <algorithm>

namespace jvs::fuzz::bridge_target {
namespace {

using jvsctl::BridgedMcu;

/// The input is the size of the bus's script, the script, and the accesses.
void run(Bytes input) {
    Reader reader(input);
    ScriptedBus bus(reader.take(reader.u8()));
    BridgedMcu mcu(bus, std::chrono::milliseconds(20));
    const BridgedMcu::Greeting first = mcu.greet();
    for (BridgedMcu::Access access{}; reader.rest().size() >= access.size();) {
        std::ranges::copy(reader.take(access.size()), access.begin());
        const BridgedMcu::Answer answer = mcu.serve(access);
        require(Reader(Bytes(answer).last(4)).u32() <= 1'000'000,
                "an answer holds for a millisecond at most");
    }
    require(mcu.greet() == first, "the next MAME is greeted as the first was");
}

/// CMDREV to node 1, a look, and a word of its reply, each a millisecond after the last.
Seeds seeds() {
    const std::string script = ScriptedBus::says("01 01 13");
    std::string seed = static_cast<char>(script.size()) + script;
    for (const char* access : {"1F680000 01E0", "1F680000 1102", "1F680000 0014", "00000000 0000",
                               "1F520000 0000", "1F520000 0000", "1F400000 0000", "1F400000 0100"})
        seed += from_hex(access) + from_hex("000F4240");
    return {seed};
}

const Target target("bridge", run, seeds);

} // namespace
} // namespace jvs::fuzz::bridge_target
