#include "capture/files/layout.hpp"

#include "text/text.hpp"

#include <jvs/error.hpp>

#include <algorithm>

namespace jvs::capture {
namespace {

using namespace std::chrono_literals;

/// Far beyond any date, and far from overflow.
constexpr double most_seconds = 1e11;

Time to_time(double seconds) {
    return std::chrono::round<Time>(
        std::chrono::duration<double>(std::clamp(seconds, -most_seconds, most_seconds)));
}

} // namespace

void Layout::finish() {
    flush();
    if (passed_over_ != 0)
        output_.warn(
            first_passed_over_ + " was not understood and was passed over" +
            (passed_over_ > 1 ? ", as was text in " + text::plural(passed_over_ - 1, "more place") : ""));
}

void Layout::emit(Bytes bytes, Side side, std::optional<double> time, double duration) {
    if (bytes.empty())
        return;
    begun_ = true;
    Record record{.side = side, .bytes = bytes, .duration = to_time(std::max(duration, 0.0))};
    if (time) {
        const Time moment = to_time(*time);
        if (latest_ && *latest_ < 24h && *latest_ - moment > 12h &&
            moment >= 0h) // a time of day passed midnight
            days_ += 24h;
        latest_ = moment;
        record.time = moment + days_;
    }
    output_.record(record);
}

void Layout::pass_over(const TextLine& line, std::string_view text) {
    if (begun_ && passed_over_++ == 0)
        first_passed_over_ = "line " + std::to_string(line.number) + ": " + excerpt(text);
}

void Layout::warn(std::uint64_t line, const std::string& what) const {
    output_.warn("line " + std::to_string(line) + ": " + what);
}

void Layout::fail(std::uint64_t line, const std::string& why) {
    throw Error("line " + std::to_string(line) + ": " + why);
}

std::string Layout::excerpt(std::string_view text) {
    constexpr std::size_t longest = 40;
    text = text::trim(text);
    return "'" + std::string(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

} // namespace jvs::capture
