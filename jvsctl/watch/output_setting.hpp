#pragma once

#include "master/polled_board.hpp"

namespace jvsctl {

using namespace jvs;

/// `out1=1`, `aout2=0x8000` or `display=TEXT`, optionally after a node's address and a colon.
class OutputSetting {
public:
    /// Throws UsageError, listing what is allowed.
    explicit OutputSetting(std::string_view assignment);

    /// Sets the output of the named node, or else of the board nearest the host that has it.
    /// Returns false if there is none.
    bool apply(std::span<PolledBoard> boards) const;
    /// What to tell a user when apply() fails.
    [[nodiscard]] std::string complaint() const;

    [[nodiscard]] bool has_target_of(const OutputSetting& other) const noexcept;

private:
    enum class Kind : std::uint8_t { output, analog_output, display };

    void read_name(std::string_view name);
    bool apply_to(PolledBoard& board) const;

    std::string name_;
    std::uint8_t node_ = 0; ///< 0 for any.
    Kind kind_ = Kind::display;
    std::size_t index_ = 0;
    std::uint16_t value_ = 0;
    std::string text_;
};

} // namespace jvsctl
