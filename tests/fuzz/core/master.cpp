// The master, against boards that say anything.
#include "fuzz/scripted_bus.hpp"

#include "protocol/words.hpp"
#include "text/text.hpp"

#include <jvs/master/master.hpp>

namespace jvs::fuzz::master_target {
namespace {

/// The input is the size of a request, the request, and the bus's script.
void run(Bytes input) {
    Reader reader(input);
    const Bytes request = reader.take(std::min<std::size_t>(reader.u8(), max_payload));
    ScriptedBus bus(reader.rest());
    Master master(bus);
    std::vector<NodeInfo> nodes;
    accepts([&] { nodes = master.enumerate(); });
    require(nodes.size() <= last_node, "a chain has 31 boards at most");

    for (const NodeInfo& node : nodes) {
        const Features features = decode_features(node.identity.feature_list);
        require(to_words(features) == to_words(decode_features(encode_features(features))),
                "a feature list says the same when it is written again");
        const Reply reply = master.transact(node.address, request);
        Bytes reports = reply.reports;
        for (Bytes commands = request; !commands.empty();)
            if (const auto answer =
                    take_answer(reports, take_call(commands, master.vendor_commands(node.address))))
                require(answer->report == Report::normal || answer->data.empty(), "only success has data");
    }
}

std::string enumeration(const std::string& ident) {
    const std::string reset = ScriptedBus::says("", Sense::unaddressed, ScriptedBus::silence);
    std::string script = reset + reset;
    for (const std::string& reply : std::vector<std::string>{
             "01 01", "01 01 " + text::hex(text::as_bytes(ident)) + " 00", "01 01 13", "01 01 30", "01 01 20",
             "01 01 01 02 0D 00 02 02 00 00 03 02 0A 00 04 01 00 00 06 0C 0C 01 12 06 00 00 00", "01 01 05"})
        script += ScriptedBus::says(reply);
    return script;
}

Seeds seeds() {
    const std::string poll = from_hex("09 20 02 02 21 01 30 01 00 01") + enumeration("libjvs;fuzz;1");
    const std::string answer = ScriptedBus::says("01 01 00 80 00 00 00 01 00 03 01");
    return {poll + answer,
            poll + ScriptedBus::says("E0 00 03 01 01 06", Sense::addressed, ScriptedBus::raw) + answer,
            poll + ScriptedBus::says("03", Sense::addressed, ScriptedBus::echo_and_reply) + answer,
            poll + ScriptedBus::says("01 04 01 00 03 04") + ScriptedBus::says("01 01 00 80 00 00 00 01"),
            from_hex("04 70 02 70 03") + enumeration("namco ltd.;FCA-1;") +
                ScriptedBus::says("01 01 19 98 10 26 12 00 00 00 01 FF")};
}

const Target target("master", run, seeds);

} // namespace
} // namespace jvs::fuzz::master_target
