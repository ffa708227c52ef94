#include "jvsctl/watch/board_view.hpp"

#include "linux/descriptor.hpp"
#include "program/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <sys/ioctl.h>
#include <unistd.h>

namespace jvsctl {
namespace {

using Kind = Input::Kind;

constexpr Duration frame_time = std::chrono::milliseconds(40);
constexpr std::size_t rows_for_typing = 3;

/// The kinds that get a row of values. Any other input is named while it is not 0.
constexpr auto value_rows = std::to_array<std::pair<Kind, std::string_view>>({{Kind::coins, "coin"},
                                                                              {Kind::analog, "analog"},
                                                                              {Kind::rotary, "rotary"},
                                                                              {Kind::gun_x, "gun x"},
                                                                              {Kind::gun_y, "gun y"},
                                                                              {Kind::payout, "hopper"}});

void describe(const PolledBoard& board, std::vector<std::string>& rows) {
    std::string on;
    std::array<std::string, value_rows.size()> values;
    for (const auto& [input, value] : board.readings()) {
        const auto* row =
            std::ranges::find(value_rows, input.kind, &std::pair<Kind, std::string_view>::first);
        if (row != value_rows.end())
            values.at(row - value_rows.begin()) += fmt::format(" {:>6}", value_text(input, value));
        else if (value != 0)
            on +=
                " " + input_name(input) + (input_limit(input.kind) > 1 ? "=" + value_text(input, value) : "");
    }
    rows.push_back(terminal::styled(terminal::Style::bold, title_of(board)));
    rows.push_back("  on    " + terminal::styled(terminal::Style::green, on));
    for (std::size_t row = 0; row < values.size(); ++row)
        if (!values[row].empty())
            rows.push_back(fmt::format("  {:6}{}", value_rows[row].second, values[row]));
}

std::size_t terminal_height() {
    winsize window{};
    return ::ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_row > rows_for_typing ? window.ws_row
                                                                                               : 24;
}

// The sequences are the VT100's. The panel lies outside the scrolling region, so typing leaves it alone.
constexpr std::string_view save_cursor = "\0337";
constexpr std::string_view restore_cursor = "\0338";
constexpr std::string_view scroll_everything = "\033[r";

class PanelView final : public BoardView {
public:
    ~PanelView() override {
        if (!shown_.empty())
            write(fmt::format("{}{}{}", save_cursor, scroll_everything, restore_cursor));
    }

    void found(std::span<const PolledBoard> boards, std::uint32_t baud) override {
        boards_ = boards;
        footer_ = fmt::format("{} baud. Type out1=1, aout1=0x8000 or display=TEXT; Ctrl-C ends.", baud);
    }

    void polled(const PolledBoard& /*board*/, std::span<const PolledBoard::Change> /*changes*/) override {
        if (os::now() < next_frame_)
            return;
        next_frame_ = os::now() + frame_time;
        std::vector<std::string> rows;
        for (const PolledBoard& board : boards_)
            describe(board, rows);
        rows.push_back(terminal::styled(terminal::Style::dim, footer_));
        show(std::move(rows));
    }

    void lost() override {
        std::vector<std::string> rows(std::max<std::size_t>(shown_.size(), 1));
        rows.front() = "the boards are gone";
        show(std::move(rows));
    }

private:
    void show(std::vector<std::string> rows) {
        const std::size_t height = terminal_height();
        rows.resize(std::min(rows.size(), height - rows_for_typing));
        std::string codes;
        if (std::exchange(height_, height) != height || rows.size() != shown_.size())
            codes = fmt::format("\033[2J\033[{0};{1}r\033[{0}H", rows.size() + 1, height);
        else if (rows == shown_)
            return;
        codes += fmt::format("{}\033[?7l", save_cursor); // long rows are cut, not wrapped
        for (std::size_t row = 0; row < rows.size(); ++row)
            codes += fmt::format("\033[{}H\033[K{}", row + 1, rows[row]);
        write(fmt::format("{}\033[?7h{}", codes, restore_cursor));
        shown_ = std::move(rows);
    }

    static void write(const std::string& codes) {
        std::fputs(codes.c_str(), stdout);
        std::fflush(stdout);
    }

    std::span<const PolledBoard> boards_;
    std::string footer_;
    std::vector<std::string> shown_;
    std::size_t height_ = 0;
    Duration next_frame_{};
};

} // namespace

std::unique_ptr<BoardView> make_panel_view() {
    return std::make_unique<PanelView>();
}

} // namespace jvsctl
