// A logic analyser's raw export: a time, then each channel's level. This is a UART at 115200 baud.
#include "capture/files/layout.hpp"

#include "text/text.hpp"

#include <jvs/link/bus.hpp>

#include <algorithm>
#include <limits>

namespace jvs::capture {
namespace {

constexpr double bit_time = 1.0 / standard_baud;
constexpr unsigned stop_bit = 9;
constexpr std::size_t most_probes = 16;

struct Channel {
    char delimiter = ',';
    std::size_t column = 1;
    bool inverted = false; ///< The probe was on Data-.
};

bool is_level(std::string_view cell) {
    return text::trim(cell) == "0" || text::trim(cell) == "1";
}

class Levels final : public Layout {
public:
    Levels(Output output, Channel channel) : Layout(std::move(output)), channel_(channel) {}

    void read(const TextLine& line) override {
        if (is_comment(line.text) || text::trim(line.text).empty())
            return;
        const auto cells = split_cells(line.text, channel_.delimiter);
        const auto time = parse_time_cell(cells.front(), unit_);
        if (time && channel_.column < cells.size() && is_level(cells[channel_.column]))
            change(*time, (text::trim(cells[channel_.column]) == "1") != channel_.inverted);
        else if (begun())
            fail(line.number,
                 excerpt(line.text) + " is not a time and levels; correct it, or export the capture again");
        else if (const auto unit = unit_of_heading(cells.front()))
            unit_ = *unit;
    }

private:
    void change(double time, bool level) {
        sample_until(time);
        if (!start_ && level_ && !level) {
            start_ = time;
            bit_ = byte_ = 0;
        }
        level_ = level;
    }

    /// Reads each bit in its middle.
    void sample_until(double time) {
        for (; start_ && *start_ + (bit_ + 0.5) * bit_time < time; ++bit_) {
            if (bit_ == stop_bit)
                emit(std::array{static_cast<std::uint8_t>(byte_ >> 1U)}, Side::unknown, *start_,
                     (stop_bit + 1) * bit_time);
            if (bit_ == stop_bit || (bit_ == 0 && level_)) // the second is a glitch
                start_.reset();
            byte_ |= (level_ ? 1U : 0U) << bit_;
        }
    }

    void flush() override { sample_until(std::numeric_limits<double>::infinity()); }

    Channel channel_;
    double unit_ = 1;
    bool level_ = false;
    std::optional<double> start_;
    unsigned bit_ = 0;
    unsigned byte_ = 0;
};

} // namespace

std::vector<Candidate> level_layouts(std::span<const TextLine> sample) {
    std::vector<Candidate> layouts;
    for (const TextLine& line : sample) {
        for (const char delimiter : {',', ';', '\t'}) {
            const auto cells = split_cells(line.text, delimiter);
            if (cells.size() < 2 || !parse_time_cell(cells.front(), 1) ||
                !std::all_of(cells.begin() + 1, cells.end(), is_level))
                continue;
            for (std::size_t column = 1; column < std::min(cells.size(), most_probes + 1); ++column)
                for (const Channel channel :
                     {Channel{delimiter, column, false}, Channel{delimiter, column, true}})
                    layouts.push_back({[channel](Output output) {
                                           return std::make_unique<Levels>(std::move(output), channel);
                                       },
                                       false});
            return layouts;
        }
    }
    return layouts;
}

} // namespace jvs::capture
