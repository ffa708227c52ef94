#pragma once

#include "capture/files/line_splitter.hpp"

#include <deque>

namespace jvs::capture {

/// Reads a capture that is written as text, in whichever layout it has. It is a function of the
/// bytes it is fed, however they are cut, and its memory does not grow with them. All its calls
/// throw Error, naming the line, for one that is damaged.
class TextReader {
public:
    /// The first good frame must come within this much text.
    static constexpr std::size_t largest_sample = 1 << 20;

    TextReader(Encoding encoding, Output output);

    void feed(std::string_view bytes);
    /// No more is coming for now: settles on a layout, if what has come shows one.
    void pause();
    void finish();

private:
    void on_line(const TextLine& line);
    /// With `at_last`, it chooses even without a good frame to go by.
    void choose_layout(bool at_last, const TextLine& unfinished = {});

    Output output_;
    LineSplitter lines_;
    std::unique_ptr<Layout> layout_;
    std::deque<std::string> sample_text_;
    std::vector<TextLine> sample_;
    std::size_t sample_size_ = 0;
    std::size_t next_trial_ = 8 << 10;
};

} // namespace jvs::capture
