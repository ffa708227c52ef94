#include "capture/novelty.hpp"

#include "text/text.hpp"

#include <algorithm>

namespace jvs::capture {
namespace {

constexpr std::size_t most_remembered = 256;

bool is_write(const Line::Part& part) {
    return part.command && part.command->reply.rule == Length::Rule::fixed && part.command->reply.base == 0;
}

/// Reads with other arguments are other questions. A write replaces the one before, though: a
/// lamp that goes on, off and on again is news each time.
std::string subject_of(const Line::Part& part) {
    const std::string_view call = text::as_text(part.call);
    if (!is_write(part) && part.name() != "OUTPUT1") // which has an answer on one board
        return std::string(call);
    return std::string(call.substr(0, part.command->code == code::output2 ? 2 : part.command->code_size()));
}

std::string outcome_of(const Line& request, const Line* reply, std::size_t index) {
    std::string outcome(text::as_text(request.parts[index].call));
    if (!reply)
        return outcome;
    if (index >= reply->parts.size() || !reply->parts[index].report)
        return outcome.append("?").append(text::as_text(reply->payload));
    const Line::Part& part = reply->parts[index];
    return outcome.append(1, static_cast<char>(*part.report)).append(text::as_text(part.data));
}

/// Such as a write to the White I/O's RAM, after which the same card write is another save.
bool is_vendor_write(const Line::Part& part) {
    return is_write(part) && std::ranges::none_of(standard_commands(),
                                                  [&](const Command& row) { return &row == part.command; });
}

} // namespace

bool Novelty::is_repeat(const Line& request, const Line* reply) {
    if (request.to == broadcast_node)
        latest_.clear();
    if (request.to == broadcast_node || request.parts.empty() || (reply && !reply->valid))
        return false;

    auto& latest = latest_[request.to];
    std::vector<std::pair<std::string, std::string>> now;
    bool repeat = true;
    bool outdated = latest.size() > most_remembered;
    for (std::size_t index = 0; index < request.parts.size(); ++index) {
        const Line::Part& part = request.parts[index];
        now.emplace_back(subject_of(part), outcome_of(request, reply, index));
        const auto before = latest.find(now.back().first);
        const bool changed = before == latest.end() || before->second != now.back().second;
        const bool counts = part.command && (part.command->repeat == Repeat::unsafe ||
                                             part.command->code == code::retransmit);
        repeat = repeat && !changed && !counts;
        outdated = outdated || (changed && is_vendor_write(part));
    }
    if (outdated)
        latest.clear();
    for (auto& [subject, outcome] : now)
        latest[subject] = std::move(outcome);
    return repeat;
}

} // namespace jvs::capture
