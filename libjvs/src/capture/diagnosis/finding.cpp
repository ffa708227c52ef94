#include "capture/diagnosis/finding.hpp"

#include "text/text.hpp"

namespace jvs::diagnosis {
namespace {

using namespace std::chrono_literals;

std::string in_words(Duration time) {
    if (time >= 2h)
        return text::plural(time / 1h, "hour");
    return time >= 2min ? text::plural(time / 1min, "minute") : text::plural(time / 1s, "second");
}

std::string sense_step(Listener listener, const std::string& check) {
    return listener == Listener::board_without_sense
               ? "jvsd has no sense line, and this host needs one: wire it, and give jvsd --sense."
               : check;
}

std::string unanswered_step(Listener listener) {
    return listener == Listener::bystander
               ? "The data wires and the speed are right. If jvsd is to be the board, start it and restart "
                 "the game; otherwise check the board's power and its sense line."
               : "Either jvsd's devices are off the bus (see 'jvsctl status'), or it is leaving the address "
                 "to boards further down the chain: check their power, and --downstream-sense.";
}

Verdict silence(const Finding& finding) {
    if (finding.quiet)
        return {"silence", false, "The bus has been silent for " + in_words(*finding.quiet) + ".",
                "If the game is on and not just loading, check the cable; then restart the game and look "
                "again while it boots."};
    return {"silence", false, "The bus is silent: nothing is heard from a host.",
            "Many hosts look for boards only while they boot, so restart the game and look again. If the "
            "silence lasts, check Data+, Data- and ground, and that this is the right port."};
}

} // namespace

Verdict explain(const Finding& finding, Listener listener) {
    const std::string node = std::to_string(finding.node);
    switch (finding.state) {
    case State::ok: return {"ok", true, "The host is sending requests and getting answers."};
    case State::starting: return {"starting", true, "The host is starting up and looking for boards."};
    case State::idle:
        return {"idle", true,
                "The host has found its board and is quiet for now, as a game is while it loads or needs "
                "nothing."};
    case State::no_port:
        return {"no_port", false, "The port is not there.",
                "Plug the adapter in; 'jvsctl ports' shows those that Linux sees."};
    case State::silence: break;
    case State::swapped_wires:
        return {"swapped_wires", false, "Frames arrive with their bits inverted: the data wires are swapped.",
                "Swap the two data wires at the adapter. Data+ is green and Data- is white; go by + and -, "
                "as makers disagree about A and B."};
    case State::wrong_speed:
        return {"wrong_speed", false, "Bytes arrive but make no frames: the host seems to use another speed.",
                "JVS starts at 115200 baud. Restart the game, in case it has moved to a JVS Dash speed; then "
                "check that this is its JVS port, that ground is connected, and that Data+ and Data- are not "
                "mixed up."};
    case State::checksum_errors:
        return {"checksum_errors", false, "Frames are being damaged on the wire: there are checksum errors.",
                "Check the ground wire and the 120 ohm termination, and keep the cable short and away from "
                "lamps and power supplies."};
    case State::no_address:
        return {"no_address", false, "The host resets the bus but gives no address: it sees no board.",
                sense_step(listener, "Check the sense line: after a reset it should stand at about 2.5 V, "
                                     "neither 5 V nor 0 V.")};
    case State::address_unanswered:
        return {"address_unanswered", false, "The host offers address " + node + ", and no board takes it.",
                unanswered_step(listener)};
    case State::sense_not_seen:
        return {"sense_not_seen", false,
                "A board takes its address, but the host gives addresses again or gives up: it does not see "
                "sense fall.",
                sense_step(listener,
                           "Check that the sense line falls to 0 V once the address is taken. If it "
                           "does, the host cannot hear the reply: the adapter must switch direction "
                           "by itself.")};
    case State::stops_after_ident:
        return {"stops_after_ident", false, "The host reads the board's ident and stops.",
                "The game probably wants another board: choose a profile of its maker's ('jvsctl profiles'). "
                "A System 573 does this at every boot, and there it is no fault."};
    case State::stops_after_features:
        return {"stops_after_features", false, "The host reads the board's feature list and stops.",
                "The game probably wants other numbers of players, switches, analog inputs or outputs: "
                "choose the profile of the board that it was sold with ('jvsctl profiles')."};
    case State::no_reply:
        return {"no_reply", false, "The host sends requests to node " + node + ", and no board answers.",
                "A game gives out addresses only as it boots: have the board ready, then restart the game."};
    }
    return silence(finding);
}

} // namespace jvs::diagnosis
