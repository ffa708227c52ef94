#include "capture/files/text_reader.hpp"

#include "capture/files/framed.hpp"

#include <jvs/error.hpp>

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

/// How well a layout reads a sample.
struct Score {
    std::uint64_t framed = 0;
    std::uint64_t bytes = 0;
    std::uint64_t faults = 0;

    [[nodiscard]] bool beats(const Score& other, bool has_structure) const noexcept {
        if (framed != other.framed || framed == 0 || !has_structure)
            return framed > other.framed;
        return faults != other.faults ? faults < other.faults : bytes < other.bytes;
    }
};

/// A last line without its end is taken for what it holds: the file was probably cut off there.
void finish_with(Layout& layout, const TextLine& unfinished, const Output& output) {
    try {
        layout.read(unfinished);
    } catch (const Error& error) {
        output.warn("the file seems to be cut off at " + std::string(error.what()));
    }
    layout.finish();
}

/// It reads on after a damaged line, or a layout that overlooks the damage would win.
Score try_out(const Candidate& candidate, std::span<const TextLine> sample, const TextLine& unfinished) {
    constexpr std::size_t most_faults = 20;
    constexpr std::uint64_t most_bytes = TextReader::largest_sample; // a dump's * can stand for a lot
    Score score;
    FramedBytes framed;
    const auto count = [&](const Record& record) {
        framed.add(record.bytes);
        score.bytes += record.bytes.size();
        if (score.bytes > most_bytes)
            throw Error("that is enough to judge by");
    };
    const Output output{count, [](const std::string&) {}};
    const auto layout = candidate.make(output);
    for (std::size_t next = 0;
         next <= sample.size() && score.faults < most_faults && score.bytes <= most_bytes; ++next) {
        try {
            next < sample.size() ? layout->read(sample[next]) : finish_with(*layout, unfinished, output);
        } catch (const Error&) {
            ++score.faults;
        }
    }
    score.framed = framed.count();
    score.faults += layout->passed_over();
    return score;
}

/// Of two that are as good, the earlier is taken, so the strict ones come first.
std::vector<Candidate> other_layouts(std::span<const TextLine> sample) {
    std::vector<Candidate> all;
    for (const auto& family : {dump_layouts(), hex_line_layouts(), level_layouts(sample)})
        all.insert(all.end(), family.begin(), family.end());
    std::stable_partition(all.begin(), all.end(), [](const Candidate& one) { return one.has_structure; });
    return all;
}

/// Without a good frame to go by, it is plain lines of hex.
struct Choice {
    Candidate candidate = hex_line_layouts().front();
    Score score;
};

Choice best_of(const std::vector<Candidate>& candidates, std::span<const TextLine> sample,
               const TextLine& unfinished) {
    Choice best;
    for (const Candidate& candidate : candidates)
        if (const Score score = try_out(candidate, sample, unfinished);
            score.beats(best.score, candidate.has_structure))
            best = {candidate, score};
    return best;
}

} // namespace

TextReader::TextReader(Encoding encoding, Output output)
    : output_(std::move(output)), lines_(encoding, [this](const TextLine& line) { on_line(line); }) {}

void TextReader::feed(std::string_view bytes) {
    lines_.feed(bytes);
}

void TextReader::pause() {
    constexpr std::size_t fewest_lines = 4; // for a dump to show how it counts
    if (!layout_ && sample_.size() >= fewest_lines)
        choose_layout(false);
}

void TextReader::finish() {
    const TextLine unfinished = lines_.finish();
    if (!layout_)
        choose_layout(true, unfinished);
    finish_with(*layout_, unfinished, output_);
}

void TextReader::on_line(const TextLine& line) {
    if (layout_)
        return layout_->read(line);
    sample_.push_back({sample_text_.emplace_back(line.text), line.number});
    sample_size_ += line.text.size() + 1;
    if (sample_size_ < next_trial_)
        return;
    next_trial_ = std::min(sample_size_ * 4, largest_sample);
    choose_layout(false);
    if (!layout_ && sample_size_ >= largest_sample)
        throw Error("its first 1 MiB of text, up to line " + std::to_string(line.number) +
                    ", has no JVS frame; if it is a capture, cut off what comes before the frames");
}

void TextReader::choose_layout(bool at_last, const TextLine& unfinished) {
    Choice best = best_of(other_layouts(sample_), sample_, unfinished);
    // Where a table gives the same bytes, it also has their times, and sees damage that plain lines overlook.
    if (const Choice table = best_of(table_layouts(sample_), sample_, unfinished);
        table.score.framed > best.score.framed ||
        (table.score.framed == best.score.framed && table.score.bytes <= best.score.bytes))
        best = table;
    if (best.score.framed == 0 && !at_last)
        return;
    layout_ = best.candidate.make(output_);
    for (const TextLine& line : std::exchange(sample_, {}))
        layout_->read(line);
    sample_text_.clear();
}

} // namespace jvs::capture
