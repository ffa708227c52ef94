// A table of decoded bytes, such as a logic analyser exports: a row for each byte or each frame.
#include "capture/files/layout.hpp"

#include "text/text.hpp"

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

constexpr std::size_t most_layouts = 24;

/// What a bare "10" or "1" means. The export follows the analyser's display setting, and does not say.
enum class Notation : std::uint8_t { hex, decimal, character };

struct Column {
    char delimiter = ',';
    std::size_t index = 0;
    Notation notation = Notation::hex;

    bool operator==(const Column&) const = default;
};

std::optional<Buffer> one_byte(std::optional<std::uint8_t> value) {
    return value ? std::optional(Buffer{*value}) : std::nullopt;
}

/// As Saleae's Logic writes them.
std::optional<Buffer> read_character(std::string_view cell) {
    constexpr std::array<std::pair<std::string_view, char>, 12> names{{{"COMMA", ','},
                                                                       {"' '", ' '},
                                                                       {"\\0", '\0'},
                                                                       {"\\a", '\a'},
                                                                       {"\\b", '\b'},
                                                                       {"\\t", '\t'},
                                                                       {"\\n", '\n'},
                                                                       {"\\v", '\v'},
                                                                       {"\\f", '\f'},
                                                                       {"\\r", '\r'},
                                                                       {"\\\\", '\\'},
                                                                       {"\"\"", '"'}}};
    if (cell.size() == 1)
        return one_byte(static_cast<std::uint8_t>(cell.front()));
    for (const auto& [name, character] : names)
        if (cell == name)
            return one_byte(static_cast<std::uint8_t>(character));
    if (cell.starts_with("\\x"))
        return one_byte(text::parse_number<std::uint8_t>(cell.substr(2), 16));
    if (cell.starts_with('\'') && cell.ends_with('\''))
        return one_byte(text::parse_number<std::uint8_t>(cell.substr(1, cell.size() - 2), 10));
    return std::nullopt;
}

std::optional<Buffer> read_cell(std::string_view cell, Notation notation) {
    if (notation == Notation::character)
        return read_character(cell);
    cell = text::trim(cell);
    if (notation == Notation::decimal)
        return one_byte(text::parse_number<std::uint8_t>(cell, 10));
    if (const std::size_t aside = cell.rfind("(0x"); aside != std::string_view::npos && cell.ends_with(')'))
        cell = cell.substr(aside + 1, cell.size() - aside - 2); // "A (0x41)"
    if (std::string bits(cell); bits.starts_with("0b") && (std::erase(bits, ' '), bits.size() == 10))
        if (auto byte = one_byte(text::parse_number<std::uint8_t>(std::string_view(bits).substr(2), 2)))
            return byte;

    std::string words(cell);
    std::ranges::replace(words, ',', ' ');
    Buffer bytes;
    for (const std::string& word : text::split(words, ' '))
        if (!word.empty() && !append_hex(word, bytes))
            return std::nullopt;
    return bytes;
}

class Table final : public Layout {
public:
    Table(Output output, Column column) : Layout(std::move(output)), column_(column) {}

    void read(const TextLine& line) override {
        const auto cells = split_cells(line.text, column_.delimiter);
        if (column_.index >= cells.size() || cells.size() < 2) {
            if (!is_comment(line.text) && !text::trim(line.text).empty())
                pass_over(line, line.text);
            return;
        }
        const std::string_view cell = cells[column_.index];
        if (cell.empty()) // a row of another analyser's
            return;
        // A spreadsheet's "#N/A" is no comment.
        const bool is_remark = is_comment(line.text) && cells[0] != "#N/A" && !cells[0].ends_with('!');
        const auto bytes = is_remark ? std::nullopt : read_cell(cell, column_.notation);
        if (bytes)
            read_row(line, cells, *bytes);
        else if (!begun() && (is_remark || !time_of(cells)))
            read_heading(cells);
        else if (!is_remark && cell != heading_)
            fail(line.number, excerpt(cell) + " in column " + std::to_string(column_.index + 1) +
                                  " is not a byte; correct it, or export the table again in hex");
    }

private:
    using Cells = std::span<const std::string_view>;

    void read_heading(Cells cells) {
        const auto find = [&](std::initializer_list<std::string_view> names) {
            for (std::size_t index = 0; index < cells.size(); ++index)
                for (const std::string_view name : names)
                    if (index != column_.index &&
                        text::lower(cells[index]).find(name) != std::string_view::npos)
                        return index;
            return cells.size();
        };
        const std::size_t time = find({"time", "start"});
        if (time == cells.size() && time_ != std::string_view::npos) // a line of units, or a remark
            return;
        heading_ = cells[column_.index];
        time_ = time < cells.size() ? time : std::string_view::npos;
        time_unit_ = time < cells.size() ? unit_of_heading(cells[time]) : std::nullopt;
        duration_ = find({"duration"});
        duration_unit_ = duration_ < cells.size() ? unit_of_heading(cells[duration_]) : std::nullopt;
        talker_ = find({"dir", "name", "channel", "source"});
    }

    void read_row(const TextLine& line, Cells cells, const Buffer& bytes) {
        if (!begun() && time_ == std::string_view::npos && column_.index != 0 &&
            parse_time_cell(cells[0], std::nullopt))
            time_ = 0;
        const auto time = time_of(cells);
        const auto duration =
            duration_ < cells.size() ? parse_time_cell(cells[duration_], duration_unit_) : std::nullopt;
        emit(bytes, side_of(cells), time, duration.value_or(0));
        if (time_ < cells.size() && !time && !is_decimal(text::trim(cells[time_])) &&
            !std::exchange(has_warned_, true))
            warn(line.number, excerpt(cells[time_]) + " is not a time, so rows like this one have none");
    }

    [[nodiscard]] std::optional<double> time_of(Cells cells) const {
        return time_ < cells.size() ? parse_time_cell(cells[time_], time_unit_) : std::nullopt;
    }

    /// Two analysers on the two pins of a transceiver are told apart by their names.
    Side side_of(Cells cells) {
        if (talker_ >= cells.size())
            return Side::unknown;
        const std::string_view name = text::trim(cells[talker_]);
        if (const Side marked = side_of_mark(name); marked != Side::unknown)
            return marked;
        if (talkers_.size() < 2 && std::ranges::find(talkers_, name) == talkers_.end())
            talkers_.emplace_back(name);
        return name == talkers_.front()  ? Side::received
               : name == talkers_.back() ? Side::sent
                                         : Side::unknown;
    }

    Column column_;
    std::string heading_;
    std::size_t time_ =
        std::string_view::npos; ///< These three are columns, past the last one if there is none.
    std::size_t duration_ = std::string_view::npos;
    std::size_t talker_ = std::string_view::npos;
    std::optional<double> time_unit_;
    std::optional<double> duration_unit_;
    std::vector<std::string> talkers_;
    bool has_warned_ = false;
};

void find_columns(std::string_view row, char delimiter, std::vector<Column>& columns) {
    constexpr std::size_t most_columns = 32;
    const auto cells = split_cells(row, delimiter);
    for (std::size_t index = 0; cells.size() > 1 && index < std::min(cells.size(), most_columns); ++index) {
        for (const Notation notation : {Notation::hex, Notation::decimal, Notation::character}) {
            const Column column{delimiter, index, notation};
            const auto bytes = read_cell(cells[index], notation);
            if (bytes && !bytes->empty() && bytes->front() == sync_byte && columns.size() < most_layouts &&
                std::ranges::find(columns, column) == columns.end())
                columns.push_back(column);
        }
    }
}

} // namespace

std::vector<Candidate> table_layouts(std::span<const TextLine> sample) {
    std::vector<Column> columns;
    for (const TextLine& line : sample)
        for (const char delimiter : {',', ';', '\t', '|'})
            find_columns(line.text, delimiter, columns);
    std::vector<Candidate> layouts;
    layouts.reserve(columns.size());
    for (const Column& column : columns)
        layouts.push_back(
            {[column](Output output) { return std::make_unique<Table>(std::move(output), column); }});
    return layouts;
}

} // namespace jvs::capture
