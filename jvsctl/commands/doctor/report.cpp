#include "jvsctl/commands/doctor/report.hpp"

#include "program/terminal.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jvsctl::doctor {

using terminal::Style;

std::string_view to_words(Check::Result result) {
    constexpr std::array<std::string_view, 3> words{"ok", "warning", "failed"};
    return words.at(static_cast<std::size_t>(result));
}

void Report::add(const Check& check) {
    checks_.push_back(check);
    if (!aloud_)
        return;
    constexpr std::array styles{Style::green, Style::yellow, Style::red};
    fmt::print("{}{:<15}{}\n",
               terminal::styled(styles.at(static_cast<std::size_t>(check.result)),
                                fmt::format("{:<9}", to_words(check.result))),
               check.name, text::printable(check.sentence));
    if (!check.next_step.empty())
        fmt::print("{:<24}next: {}\n", "", text::printable(check.next_step));
}

void Report::add(const diagnosis::Verdict& verdict) {
    verdict_ = verdict;
    if (!aloud_)
        return;
    fmt::print("\n{}\n", terminal::styled(verdict.healthy ? Style::green : Style::red,
                                          text::printable(verdict.sentence)));
    if (!verdict.next_step.empty())
        fmt::print("Next: {}\n", text::printable(verdict.next_step));
}

bool Report::healthy() const noexcept {
    return verdict_ && verdict_->healthy &&
           std::ranges::find(checks_, Check::Result::failed, &Check::result) == checks_.end();
}

} // namespace jvsctl::doctor
