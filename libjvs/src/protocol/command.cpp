#include <jvs/protocol/command.hpp>

#include "protocol/lengths.hpp"
#include "protocol/rules.hpp"

#include <jvs/protocol/cursor.hpp>

#include <algorithm>

namespace jvs {
namespace {

using namespace lengths;

// clang-format off
constexpr auto standard_table = std::to_array<Command>({
    // code            name          request           reply data
    {code::ioident,    "IOIDENT",    fixed(1),         text},
    {code::cmdrev,     "CMDREV",     fixed(1),         fixed(1)},
    {code::jvsrev,     "JVSREV",     fixed(1),         fixed(1)},
    {code::commver,    "COMMVER",    fixed(1),         fixed(1)},
    {code::featchk,    "FEATCHK",    fixed(1),         feature_list},
    {code::mainid,     "MAINID",     text,             none},
    {code::swinp,      "SWINP",      fixed(3),         product(1, 1)},
    {code::coininp,    "COININP",    fixed(2),         counted(0, 1, 2)},
    {code::anlinp,     "ANLINP",     fixed(2),         counted(0, 1, 2)},
    {code::rotinp,     "ROTINP",     fixed(2),         counted(0, 1, 2)},
    {code::keyinp,     "KEYINP",     fixed(1),         fixed(1)},
    {code::scrposinp,  "SCRPOSINP",  fixed(2),         fixed(4)},
    {code::miscswinp,  "MISCSWINP",  fixed(2),         counted(0, 1)},
    {code::paycnt,     "PAYCNT",     fixed(2),         fixed(4)},
    {code::retransmit, "RETRANSMIT", fixed(1),         none},
    {code::coindec,    "COINDEC",    fixed(4),         none, Repeat::unsafe},
    {code::payinc,     "PAYINC",     fixed(4),         none, Repeat::unsafe},
    {code::output1,    "OUTPUT1",    counted(2, 1),    none},
    {code::anlout,     "ANLOUT",     counted(2, 1, 2), none},
    {code::charout,    "CHAROUT",    counted(2, 1),    none, Repeat::unsafe},
    {code::coininc,    "COININC",    fixed(4),         none, Repeat::unsafe},
    {code::paydec,     "PAYDEC",     fixed(4),         none, Repeat::unsafe},
    {code::output2,    "OUTPUT2",    fixed(3),         none},
    {code::output3,    "OUTPUT3",    fixed(3),         none, Repeat::unsafe}, // it can toggle
    {code::commsup,    "COMMSUP",    fixed(1),         fixed(1)},
    {code::reset,      "RESET",      fixed(2),         none},
    {code::setaddr,    "SETADDR",    fixed(2),         none, Repeat::unsafe}, // the next board would take it
    {code::commchg,    "COMMCHG",    fixed(2),         none},
});
// clang-format on

constexpr auto standard_by_code = [] {
    std::array<const Command*, 256> rows{};
    for (const Command& row : standard_table)
        rows[row.code] = &row;
    return rows;
}();

bool starts(const Command& row, Bytes request) {
    if (row.code_size() == 1)
        return row.code == request[0];
    // A code whose sub-code was cut off is a short command, not an unknown one.
    return row.code >> 8U == request[0] &&
           (request.size() == 1 || (request[1] & row.sub_code_mask) == (row.code & 0xFFU));
}

const Command* find(Bytes request, CommandTable vendor) {
    for (const Command& row : vendor)
        if (starts(row, request))
            return &row;
    return standard_by_code[request[0]];
}

std::size_t terminated_length(Bytes bytes, std::size_t stride) {
    std::size_t at = 0;
    while (at < bytes.size() && bytes[at] != 0)
        at += stride;
    return at + 1;
}

} // namespace

std::size_t Length::of(Bytes request, Bytes bytes) const noexcept {
    Reader counts(request);
    counts.take(at);
    const std::size_t count = counts.u8();
    switch (rule) {
    case Rule::fixed: break;
    case Rule::counted: return base + (count > most ? 0 : count * unit);
    case Rule::product: return base + count * counts.u8();
    case Rule::text: return terminated_length(bytes, 1);
    case Rule::features: return terminated_length(bytes, 4);
    case Rule::custom: return measure(request);
    }
    return base;
}

CommandTable standard_commands() noexcept {
    return standard_table;
}

Call take_call(Bytes& request, CommandTable vendor) noexcept {
    const Command* command = find(request, vendor);
    const std::size_t length =
        command ? std::max(command->request.of(request, request), command->code_size()) : request.size();
    const Call call{command, request.first(std::min(length, request.size())),
                    command != nullptr && length <= request.size()};
    request = request.subspan(call.bytes.size());
    return call;
}

std::optional<Answer> take_answer(Bytes& reply, const Call& call) noexcept {
    if (!call.command || reply.empty() || !is_report(reply.front()))
        return std::nullopt;
    const auto report = static_cast<Report>(reply.front());

    const Bytes rest = reply.subspan(1);
    const std::size_t length = report == Report::normal ? call.command->reply.of(call.bytes, rest) : 0;
    if (length > rest.size())
        return std::nullopt;
    reply = rest.subspan(length);
    return Answer{report, rest.first(length)};
}

} // namespace jvs
