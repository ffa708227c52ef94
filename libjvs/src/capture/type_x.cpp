#include "capture/type_x.hpp"

#include "protocol/rules.hpp"
#include "protocol/taito_commands.hpp"

#include <bitset>

namespace jvs::capture {
namespace {

bool could_be_reply(Bytes payload) {
    switch (static_cast<Status>(payload.front())) {
    case Status::normal:
    case Status::unknown_command: return payload.size() == 1 || is_report(payload[1]);
    case Status::checksum_error:
    case Status::overflow: return payload.size() == 1;
    }
    return false;
}

} // namespace

TypeX looks_like_type_x(Bytes payload) noexcept {
    if (payload.empty())
        return TypeX::no;
    if (!could_be_reply(payload))
        return payload.front() <= type_x_code::watchdog_kick ? TypeX::surely : TypeX::no;

    // A reply's zeros and reports read as commands, but no game says a thing twice or goes on after a reset.
    std::bitset<type_x_code::watchdog_kick + 1> seen;
    seen.set(type_x_code::machine_reset);
    for (Bytes rest = payload; !rest.empty();) {
        const std::uint8_t code = rest.front();
        if (code >= seen.size() || seen[code] || !take_call(rest, type_x_code::table).complete)
            return TypeX::no;
        seen.set(code);
    }
    return seen[type_x_code::watchdog_kick] ? TypeX::probably : TypeX::possibly;
}

} // namespace jvs::capture
