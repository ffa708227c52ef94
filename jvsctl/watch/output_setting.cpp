#include "jvsctl/watch/output_setting.hpp"

#include "text/text.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>

#include <algorithm>

namespace jvsctl {
namespace {

std::optional<std::int64_t> number_within(std::string_view word, std::int64_t least, std::int64_t most) {
    const auto number = text::parse_integer(text::trim(word));
    return number && *number >= least && *number <= most ? number : std::nullopt;
}

/// Clears the display first. `\n`, typed as two characters, starts the next row.
std::string display_codes(std::string_view words) {
    if (!std::ranges::all_of(words, [](char c) { return c >= ' ' && c <= '~'; }))
        throw UsageError("the display takes printable ASCII, with \\n for a new row");
    std::string codes = "\f" + std::string(words);
    for (std::size_t at = codes.find("\\n"); at != std::string::npos; at = codes.find("\\n", at))
        codes.replace(at, 2, "\r\n");
    return codes;
}

} // namespace

OutputSetting::OutputSetting(std::string_view assignment) {
    const std::size_t equals = assignment.find('=');
    if (equals == std::string_view::npos)
        throw UsageError(fmt::format("'{}' has no value; write NAME=VALUE, as in out1=1", assignment));
    read_name(assignment.substr(0, equals));

    const std::string_view value = assignment.substr(equals + 1);
    if (kind_ == Kind::display) {
        text_ = display_codes(value);
    } else if (const auto on = text::parse_boolean(text::trim(value)); on && kind_ == Kind::output) {
        value_ = *on ? 1 : 0;
    } else if (const auto level = number_within(value, 0, 0xFFFF); level && kind_ == Kind::analog_output) {
        value_ = static_cast<std::uint16_t>(*level);
    } else {
        throw UsageError(fmt::format("'{}' is not a value for {}; give {}", value, name_,
                                     kind_ == Kind::output ? "0 or 1" : "0 to 0xFFFF"));
    }
}

void OutputSetting::read_name(std::string_view name) {
    if (const std::size_t colon = name.find(':'); colon != std::string_view::npos) {
        const auto node = number_within(name.substr(0, colon), 1, last_node);
        if (!node)
            throw UsageError(fmt::format("'{}' is not a node; give 1 to 31", name.substr(0, colon)));
        node_ = static_cast<std::uint8_t>(*node);
        name.remove_prefix(colon + 1);
    }
    name_ = text::lower(text::trim(name));
    if (name_ == "display")
        return;
    const std::size_t digits = std::min(name_.find_first_of("123456789"), name_.size());
    const std::string stem = name_.substr(0, digits);
    const auto number = number_within(name_.substr(digits), 1, 0xFF);
    if (!number || (stem != "out" && stem != "aout"))
        throw UsageError(fmt::format("'{}' is not an output; write out1, aout1 or display", name));
    kind_ = stem == "out" ? Kind::output : Kind::analog_output;
    index_ = static_cast<std::size_t>(*number - 1);
}

bool OutputSetting::apply(std::span<PolledBoard> boards) const {
    return std::any_of(boards.begin(), boards.end(), [&](PolledBoard& board) {
        return (node_ == 0 || node_ == board.node().address) && apply_to(board);
    });
}

bool OutputSetting::apply_to(PolledBoard& board) const {
    switch (kind_) {
    case Kind::output: return board.set_output(index_, value_ != 0);
    case Kind::analog_output: return board.set_analog_output(index_, value_);
    case Kind::display: break;
    }
    return board.print(text_);
}

std::string OutputSetting::complaint() const {
    return fmt::format("there is no output '{}' on {}; 'jvsctl scan' shows what the boards have", name_,
                       node_ == 0 ? "any board" : "node " + std::to_string(node_));
}

bool OutputSetting::has_target_of(const OutputSetting& other) const noexcept {
    return node_ == other.node_ && kind_ == other.kind_ && index_ == other.index_;
}

} // namespace jvsctl
