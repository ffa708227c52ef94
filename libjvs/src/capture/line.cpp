#include "capture/line.hpp"

#include "capture/words/phrase.hpp"
#include "protocol/rules.hpp"
#include "protocol/words.hpp"
#include "text/text.hpp"

#include <unordered_map>

namespace jvs::capture {
namespace {

using Kind = Packet::Kind;
using Pairing = Packet::Pairing;

Phrase phrase_of(const Command& command) {
    static const auto by_name = [] {
        std::unordered_map<std::string_view, Phrase> all;
        for (const auto phrases :
             {standard_phrases(), konami_phrases(), namco_phrases(), taito_phrases(), sega_phrases()})
            for (const Phrase& phrase : phrases)
                all.emplace(phrase.command, phrase);
        return all;
    }();
    const auto found = by_name.find(command.name);
    return found != by_name.end() ? found->second : Phrase{};
}

Fields fields_of(const Step& step) {
    return {step.call.bytes[step.call.command->code_size() - 1], Reader(step.call.arguments()),
            Reader(step.answer ? step.answer->data : Bytes{})};
}

std::string call_words(const Step& step) {
    if (!step.call.command)
        return text::hex(step.call.bytes);
    if (!step.call.complete)
        return "cut short: " + text::hex(step.call.bytes);
    return phrase_of(*step.call.command).request(fields_of(step), step.call.arguments());
}

std::string answer_words(const Step& step) {
    if (!step.succeeded())
        return std::string(step.call.command->name) + ": " + std::string(to_words(step.answer->report));
    if (!step.call.complete)
        return text::hex(step.answer->data);
    return phrase_of(*step.call.command).answer(fields_of(step), step.answer->data);
}

Line::Part part_of(const Step& step, Kind kind) {
    Line::Part part{step.call.command, {step.call.bytes.begin(), step.call.bytes.end()}};
    if (kind == Kind::request) {
        part.text = call_words(step);
    } else if (step.answer) {
        part.report = step.answer->report;
        part.data.assign(step.answer->data.begin(), step.answer->data.end());
        part.text = answer_words(step);
    }
    return part;
}

void tell_request(const Packet& packet, Line& line) {
    std::vector<std::string> words;
    for (const Line::Part& part : line.parts)
        words.push_back(std::string(part.command ? part.name() : "unknown command") +
                        (part.text.empty() ? "" : ": ") + part.text);
    line.text = words.empty() ? "empty request" : text::join(words, "; ");
    if (!packet.board_known)
        line.text += " (the board's ident was not seen)";
    if (packet.guessed)
        line.text += " (or a reply whose request is missing)";
    if (packet.again)
        line.text += packet.record.side == Side::unknown ? " (again, or an echo)" : " (again)";
}

std::string status_words(const Line& line) {
    const auto status = static_cast<Status>(line.payload.front());
    std::string words(to_words(status));
    if (!is_status(line.payload.front()))
        return words + " " + text::hex(line.payload.front());
    const auto refused =
        std::ranges::find_if(line.parts, [](const Line::Part& part) { return !part.report; });
    if (status == Status::unknown_command && refused != line.parts.end() && refused->command)
        words += " " + std::string(refused->name());
    return words;
}

void tell_reply(const Packet& packet, Line& line) {
    std::vector<std::string> words;
    for (const Line::Part& part : line.parts) {
        if (!part.text.empty())
            words.push_back(part.text);
        line.trouble =
            line.trouble || (part.report && part.report != Report::normal && part.report != Report::busy);
    }
    if (line.payload.empty()) {
        words.emplace_back("empty reply");
    } else if (static_cast<Status>(line.payload.front()) != Status::normal) {
        words.push_back(status_words(line));
        line.trouble = true;
    }
    if (!packet.unexplained.empty())
        words.push_back("bytes " + text::hex(packet.unexplained));
    line.text = words.empty() ? "ok" : text::join(words, "; ");

    if (packet.pairing == Pairing::none)
        line.text += " (its request was not seen)";
    if (packet.pairing == Pairing::misfit) {
        line.text += " (does not fit the request)";
        line.trouble = true;
    }
    if (packet.retransmitted)
        line.text += " (retransmitted)";
}

void tell_frame(const Packet& packet, Line& line) {
    line.to = packet.frame.node;
    line.valid = packet.frame.valid;
    line.payload.assign(packet.frame.payload.begin(), packet.frame.payload.end());
    for (const Step& step : packet.steps)
        line.parts.push_back(part_of(step, packet.kind));

    if (packet.echo) {
        line.text = "echo";
    } else if (!line.valid) {
        line.text = "bad checksum: " + text::hex(packet.record.bytes);
        line.trouble = true;
    } else if (packet.kind == Kind::request) {
        tell_request(packet, line);
    } else {
        tell_reply(packet, line);
    }
}

} // namespace

Line to_line(const Packet& packet) {
    const Record& record = packet.record;
    Line line{.kind = packet.kind,
              .node = packet.node,
              .time = record.time,
              .delay = packet.delay,
              .echo = packet.echo};
    switch (packet.kind) {
    case Kind::request:
    case Kind::reply: tell_frame(packet, line); break;
    case Kind::board: line.text = say("node {0} is {1}", {packet.node, quoted(record.bytes)}); break;
    case Kind::stray:
        line.text = stray_words(record.bytes, record.bytes.size());
        line.trouble = true;
        break;
    case Kind::loss:
        line.text = "the recorder dropped " + text::plural(record.lost, "byte");
        line.trouble = true;
        break;
    }
    return line;
}

std::string stray_words(Bytes first, std::uint64_t count) {
    constexpr std::size_t most_shown = 24;
    const bool cut = !first.empty() && first.front() == sync_byte;
    return text::plural(count, "stray byte") + (cut ? ", from a frame cut short: " : ": ") +
           glimpse(first, most_shown);
}

} // namespace jvs::capture
