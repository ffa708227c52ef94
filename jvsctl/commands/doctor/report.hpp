#pragma once

#include "capture/diagnosis/finding.hpp"
#include "jvsctl/commands/doctor/checks.hpp"

namespace jvsctl::doctor {

/// What an examination has found so far.
class Report {
public:
    /// Aloud, it prints each result as it comes.
    explicit Report(bool aloud) : aloud_(aloud) {}

    void add(const Check& check);
    void add(const diagnosis::Verdict& verdict);

    [[nodiscard]] const std::vector<Check>& checks() const noexcept { return checks_; }
    /// Nothing if the bus could not be heard.
    [[nodiscard]] const std::optional<diagnosis::Verdict>& verdict() const noexcept { return verdict_; }
    /// Warnings do not count against it.
    [[nodiscard]] bool healthy() const noexcept;

    std::string port;
    std::string daemon; ///< The socket of the jvsd that gave the verdict, if one did.

private:
    bool aloud_;
    std::vector<Check> checks_;
    std::optional<diagnosis::Verdict> verdict_;
};

[[nodiscard]] std::string_view to_words(Check::Result result);

} // namespace jvsctl::doctor
