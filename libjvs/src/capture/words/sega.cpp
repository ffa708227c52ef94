// Sega's commands in words.
#include "capture/words/phrase.hpp"

namespace jvs::capture {
namespace {

constexpr auto sega_table = std::to_array<Phrase>({
    {"SEGASERIAL",
     [](Fields in) { return "send " + quoted(in.arguments.take(in.arguments.u8())) + " to the serial port"; },
     "serial status"},
});

} // namespace

std::span<const Phrase> sega_phrases() noexcept {
    return sega_table;
}

} // namespace jvs::capture
