#include "protocol/dialect.hpp"

#include "protocol/konami_commands.hpp"
#include "protocol/namco_commands.hpp"
#include "protocol/sega_commands.hpp"
#include "protocol/taito_commands.hpp"

namespace jvs {
namespace {

// The first prefix that fits is taken.
constexpr auto all = std::to_array<Dialect>({
    {white_io_name, white_io_ident_prefix, white_io_code::table},
    {calendar_name, calendar_ident_prefix, calendar_code::table},
    {"cyberlead", "namco ltd.;I/O CYBER LEAD;", namco_code::cyberlead_table},
    {"namco-fca", "namco ltd.;FCA-", namco_code::fca_table},
    {"namco-printer", "namco ltd.;EM Pri1", namco_code::printer_table},
    {"namco", "namco ltd.;", namco_code::table},
    {"namco", "NBGI.;", namco_code::table},
    {"sega", "SEGA ENTERPRISES,LTD.;837-13844", sega_code::table},
    {"nesica", "TAITO CORP.;RFID CTRL P.C.B.;", nesica_code::table},
    {"type-x", "", type_x_code::table},
});

} // namespace

std::span<const Dialect> dialects() noexcept {
    return all;
}

const Dialect* dialect_of(std::string_view ident) noexcept {
    // The standard's own example spells Namco's name in capitals, which its boards do not.
    const auto same_letter = [](char a, char b) { return (a | 0x20) == (b | 0x20); };
    for (const Dialect& dialect : all)
        if (!dialect.ident_prefix.empty() && std::ranges::equal(ident.substr(0, dialect.ident_prefix.size()),
                                                                dialect.ident_prefix, same_letter))
            return &dialect;
    return nullptr;
}

} // namespace jvs
