#include "jvsctl/watch/board_view.hpp"

#include "program/json.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvsctl {
namespace {

/// Inputs are taken to start at 0.
bool is_news(const PolledBoard::Change& change) {
    return change.before || change.value != 0;
}

void print_line(const std::string& line) {
    fmt::print("{}\n", line);
    std::fflush(stdout);
}

class WordsView final : public BoardView {
public:
    void found(std::span<const PolledBoard> boards, std::uint32_t baud) override {
        for (const PolledBoard& board : boards)
            print_line(title_of(board));
        if (baud != standard_baud)
            print_line(fmt::format("JVS Dash at {} baud", baud));
    }

    void polled(const PolledBoard& board, std::span<const PolledBoard::Change> changes) override {
        for (const auto& change : changes)
            if (is_news(change))
                print_line(fmt::format("node {}: {} = {}", board.node().address, input_name(change.input),
                                       value_text(change.input, change.value)));
    }

    void lost() override { print_line("the boards are gone"); }
};

class JsonView final : public BoardView {
public:
    void found(std::span<const PolledBoard> boards, std::uint32_t baud) override {
        Json nodes = Json::array();
        for (const PolledBoard& board : boards)
            nodes.push_back({{"address", board.node().address}, {"ident", board.node().identity.ident}});
        print_json({{"event", "found"}, {"nodes", nodes}, {"baud", baud}});
    }

    void polled(const PolledBoard& board, std::span<const PolledBoard::Change> changes) override {
        for (const auto& change : changes)
            if (is_news(change))
                print_json({{"event", "input"},
                            {"node", board.node().address},
                            {"name", input_name(change.input)},
                            {"value", change.value}});
    }

    void lost() override { print_json({{"event", "lost"}}); }
};

} // namespace

std::unique_ptr<BoardView> make_line_view(bool json) {
    if (json)
        return std::make_unique<JsonView>();
    return std::make_unique<WordsView>();
}

std::string title_of(const PolledBoard& board) {
    return fmt::format("node {}: {}", board.node().address, text::printable(board.node().identity.ident));
}

std::string value_text(Input input, std::uint32_t value) {
    switch (input.kind) {
    case Input::Kind::analog:
    case Input::Kind::rotary:
    case Input::Kind::gun_x:
    case Input::Kind::gun_y: return "0x" + text::hex(value, 4);
    default: return std::to_string(value);
    }
}

} // namespace jvsctl
