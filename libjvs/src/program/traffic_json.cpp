#include "program/traffic_json.hpp"

#include "protocol/words.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvs {
namespace {

using Seconds = std::chrono::duration<double>;

/// A source that does not know the date counts from less than this.
constexpr Seconds earliest_date{1e9};

Json part_json(const capture::Line::Part& part, bool in_request) {
    Json command;
    command["name"] = part.name();
    command["text"] = part.text;
    if (in_request)
        command["bytes"] = text::hex(part.call, "");
    if (part.report) {
        command["report"] = to_words(*part.report);
        command["data"] = text::hex(part.data, "");
    }
    return command;
}

} // namespace

Json frame_json(const capture::Line& line) {
    const bool is_request = line.kind == capture::Packet::Kind::request;
    Json frame;
    frame["direction"] = is_request ? "request" : "reply";
    frame["node"] = line.node;
    frame["to"] = line.to;
    frame["valid"] = line.valid;
    frame["payload"] = text::hex(line.payload, "");
    frame["text"] = line.text;
    frame["time"] = line.elapsed ? Json(Seconds(*line.elapsed).count()) : Json();
    frame["delay_us"] = line.delay ? Json(line.delay->count()) : Json();
    frame["repeat"] = line.repeat;
    Json& commands = frame["commands"] = Json::array();
    for (const capture::Line::Part& part : line.parts)
        commands.push_back(part_json(part, is_request));

    if (!is_request && line.valid && !line.payload.empty())
        frame["status"] = to_words(static_cast<Status>(line.payload.front()));
    if (line.time && *line.time >= earliest_date)
        frame["unix_time"] = Seconds(*line.time).count();
    if (line.echo)
        frame["echo"] = true;
    if (line.unanswered)
        frame["unanswered"] = true;
    if (line.stray_bytes != 0)
        frame["stray_bytes"] = line.stray_bytes;
    if (line.lost_bytes != 0)
        frame["lost_bytes"] = line.lost_bytes;
    return frame;
}

} // namespace jvs
