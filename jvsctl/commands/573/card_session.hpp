// What read-card and write-card share.
#pragma once

#include "jvsctl/commands/573/machine.hpp"

#include "k573/host/card_reader.hpp"

namespace jvsctl {

struct CardArguments {
    PortArguments bus;
    int slot = 0; ///< From 1.
    std::string file;

    void define(cli::Command command, const std::string& file_help);
};

/// Tells of a transfer on standard error: a bar on a terminal, and a line for each finished step.
class ProgressBar {
public:
    ProgressBar() = default;
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    /// Ends the line of an unfinished bar, so that an error starts its own.
    ~ProgressBar();

    void show(std::string_view step, std::size_t done, std::size_t total);

private:
    std::optional<std::size_t> percent_shown_;
};

/// A 573 that has booted, started its White I/O and looked at the plates.
class CardSession {
public:
    explicit CardSession(const CardArguments& arguments);

    [[nodiscard]] k573::CardReader& reader() noexcept { return reader_; }

private:
    Machine machine_;
    ProgressBar bar_;
    k573::CardReader reader_;
};

/// "2 saves: BISLPM-86222EDIT, BISLPM-86503LINK", "no saves" or "not formatted".
[[nodiscard]] std::string card_summary(const ps1::CardImage& image);

} // namespace jvsctl
