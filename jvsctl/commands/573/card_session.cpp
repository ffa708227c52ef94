#include "jvsctl/commands/573/card_session.hpp"

#include "program/terminal.hpp"
#include "ps1/directory.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <jvs/k573/white_io.hpp>

#include <fmt/core.h>

namespace jvsctl {
namespace {

k573::Target boot_to_reader(Machine& machine) {
    const k573::Enumeration loader = k573::run_loader(machine.driver());
    machine.require_any(loader);
    if (loader.find(k573::FoundBoard::Kind::calendar) && loader.find(k573::FoundBoard::Kind::white_io))
        terminal::warn(
            "there is a Master Calendar on the bus, so a cabinet would never get as far as the cards");
    return machine.require(k573::start_game(machine.driver()), k573::FoundBoard::Kind::white_io);
}

} // namespace

void CardArguments::define(cli::Command command, const std::string& file_help) {
    bus.define(command);
    command.option("SLOT", slot, "1 or 2").value_name("").range(1, k573::WhiteIo::slots).required();
    command.option("FILE", file, file_help).required();
}

ProgressBar::~ProgressBar() {
    if (percent_shown_)
        std::fputc('\n', stderr);
}

void ProgressBar::show(std::string_view step, std::size_t done, std::size_t total) {
    constexpr std::size_t width = 32;
    const bool live = terminal::is_terminal(stderr);
    const bool finished = done == total;
    const std::size_t percent = 100 * done / total;
    if (percent == percent_shown_ || !(live || finished))
        return;
    fmt::print(stderr, "{}{:9} [{:{}}] {:3}%{}", live ? "\r" : "", step,
               std::string(width * done / total, '#'), width, percent, finished ? "\n" : "");
    percent_shown_ = finished ? std::nullopt : std::optional(percent);
}

CardSession::CardSession(const CardArguments& arguments)
    : machine_(arguments.bus), reader_(machine_.driver(), boot_to_reader(machine_), arguments.slot - 1,
                                       [this](std::string_view step, std::size_t done, std::size_t total) {
                                           bar_.show(step, done, total);
                                       }) {
    reader_.start();
    const std::string first = reader_.read_plate(0).value_or("none");
    const std::string second = reader_.read_plate(1).value_or("none");
    fmt::print(stderr, "plates    {}, {}\n", text::printable(first), text::printable(second));
}

std::string card_summary(const ps1::CardImage& image) {
    if (!ps1::is_formatted(image))
        return "not formatted";
    std::vector<std::string> names;
    for (const ps1::Save& save : ps1::list_saves(image))
        names.push_back(text::printable(save.name));
    return names.empty() ? "no saves" : text::plural(names.size(), "save") + ": " + text::join(names);
}

} // namespace jvsctl
