// Taito's commands in words.
#include "capture/words/phrase.hpp"

namespace jvs::capture {
namespace {

constexpr auto taito_table = std::to_array<Phrase>({
    {"TTXRESET", "reset the Type X machine"},
    {"TTXDIP", "read the DIP switches", "DIP switches"},
    {"TTXWDTSET", [](Fields in) { return say("set the watchdog to {0} ms", {in.arguments.u16() * 10U}); }},
    {"TTXWDTKICK", "kick the watchdog", "watchdog"},
});

} // namespace

std::span<const Phrase> taito_phrases() noexcept {
    return taito_table;
}

} // namespace jvs::capture
