// A layout is one way to read the lines of a text file as bytes. TextReader tries each on the start
// of a file, and keeps the one that yields the most good frames.
#pragma once

#include "capture/files/spelling.hpp"

#include <memory>
#include <string>

namespace jvs::capture {

/// Where a reader's results go.
struct Output {
    RecordSink record;
    std::function<void(const std::string&)> warn;
};

struct TextLine {
    std::string_view text;
    std::uint64_t number = 0;
};

class Layout {
public:
    explicit Layout(Output output) : output_(std::move(output)) {}
    virtual ~Layout() = default;

    /// Throws Error, naming the line, once it has passed on the bytes that came before the fault.
    virtual void read(const TextLine& line) = 0;
    /// The file has ended.
    void finish();
    /// In how many places there was text that it did not understand.
    [[nodiscard]] std::uint64_t passed_over() const noexcept { return passed_over_; }

protected:
    virtual void flush() {}

    /// Times are in seconds.
    void emit(Bytes bytes, Side side = Side::unknown, std::optional<double> time = {}, double duration = 0);
    /// Whether there have been bytes. All that comes before them is a title.
    [[nodiscard]] bool begun() const noexcept { return begun_; }
    /// Notes text that was not understood. The first is named in a warning at the end.
    void pass_over(const TextLine& line, std::string_view text);
    void warn(std::uint64_t line, const std::string& what) const;
    [[noreturn]] static void fail(std::uint64_t line, const std::string& why);
    /// Text from the file, cut to fit a message.
    [[nodiscard]] static std::string excerpt(std::string_view text);

private:
    Output output_;
    bool begun_ = false;
    std::optional<Time> latest_;
    Time days_{};
    std::string first_passed_over_;
    std::uint64_t passed_over_ = 0;
};

struct Candidate {
    std::function<std::unique_ptr<Layout>(Output)> make;
    /// Whether it should win over an earlier one that finds as many frames, but more stray bytes.
    bool has_structure = true;
};

/// Hex in any spelling, after timestamps, direction marks and labels.
[[nodiscard]] std::vector<Candidate> hex_line_layouts();
/// What xxd, od and hexdump print.
[[nodiscard]] std::vector<Candidate> dump_layouts();
/// A logic analyser's CSV of decoded bytes: a layout for each column of `sample` that has a SYNC.
[[nodiscard]] std::vector<Candidate> table_layouts(std::span<const TextLine> sample);
/// A logic analyser's CSV of levels: a layout for each channel of `sample`, either way up.
[[nodiscard]] std::vector<Candidate> level_layouts(std::span<const TextLine> sample);

} // namespace jvs::capture
