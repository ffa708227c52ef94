// Namco's extended commands and the CyberLead's LED sign in words. For several, no source gives a meaning.
#include "capture/words/phrase.hpp"

#include "protocol/namco_commands.hpp"
#include "text/text.hpp"

namespace jvs::capture {
namespace {

/// The bytes read as a date in BCD on every board that is known, so they are shown both ways.
std::string firmware_date(Fields in) {
    const Bytes id = in.data.rest();
    if (text::hex(id, "").find_first_not_of("0123456789") != std::string::npos)
        return "ID " + text::hex(id);
    const auto decimal = [&](std::size_t at) { return id[at] / 16U * 10 + id[at] % 16U; };
    return say("ID {0} (as a date, {1})",
               {text::hex(id), date_and_time({decimal(0) * 100 + decimal(1), decimal(2), decimal(3),
                                              decimal(5), decimal(6), decimal(7)})});
}

std::string upload(Fields in) {

    Reader block(in.arguments.take(in.arguments.rest().size() - 2));
    const unsigned hash = in.arguments.u16();
    const unsigned expected = namco_code::led_hash(block.rest());
    return say("upload LED plane {1}, bank {2}, page {3} (cookie {0}): {4}",
               {block.u8(), block.u8(), block.u8(), block.u8(), glimpse(block.rest())}) +
           (hash == expected
                ? ""
                : say(", with hash {0} in place of {1}", {text::hex(hash, 4), text::hex(expected, 4)}));
}

std::string check_result(Fields in) {
    constexpr std::array results{"try again", "the LED data is the same", "the LED data differs"};
    const unsigned info = in.data.u8();
    return info < results.size() ? results[info] : "info " + text::hex(info);
}

std::string progress(Fields in) {
    const unsigned info = in.data.u8();
    return ((info & 1U) != 0 ? "done" : "try again") + (info > 1 ? " (info " + text::hex(info) + ")" : "");
}

std::string printer_status(Fields in) {
    constexpr auto flags = std::to_array<Flag>({{0x01, "ready"}, {0x02, "busy"}, {0x04, "out of paper"}});
    return "printer " + list_or(flag_names(in.data.u8(), flags), "not ready");
}

std::string no_operation(Fields in) {
    return "no operation (sub-code " + text::hex(in.arguments.u8()) + ")";
}

// clang-format off
constexpr auto namco_table = std::to_array<Phrase>({
    {"NAMCOEXTNOP", no_operation},
    {"NAMCOEXTREAD", [](Fields in) { return "read 8 bytes at " + text::hex(in.arguments.u16(), 4); }},
    {"NAMCOEXTID", "read the firmware's ID", firmware_date},
    {"NAMCOEXT03", "read the DIP or status byte", "DIP or status"},

    {"CYBERLEDNOP", no_operation},
    {"CYBERLEDSCENE", "set the LED scene"},
    {"CYBERLEDCHECK", [](Fields in) {
        return say("is LED data {1} loaded? (cookie {0})", {in.arguments.u8(), quoted(in.arguments.rest())});
    }, check_result},
    {"CYBERLED04", "mark the LED data as stale"},
    {"CYBERLEDUPLOAD", upload, progress},
    {"CYBERLED06", [](Fields in) { return say("end of an LED plane (cookie {0})", {in.arguments.u8()}); }, progress},
    {"CYBERLEDFINISH", "finish the LED upload"},

    {"PRINTERSTATUS", "printer status?", printer_status},
    {"PRINTERDATA", [](Fields in) { return "print " + quoted(in.arguments.take(in.arguments.u8())); }},
});
// clang-format on

} // namespace

std::span<const Phrase> namco_phrases() noexcept {
    return namco_table;
}

} // namespace jvs::capture
