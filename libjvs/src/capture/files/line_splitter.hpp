#pragma once

#include "capture/files/form.hpp"
#include "capture/files/layout.hpp"

namespace jvs::capture {

/// Turns a text file, in pieces of any size, into lines of UTF-8 in which the spaces, dashes, quotes
/// and arrows of word processors are their ASCII equals.
class LineSplitter {
public:
    /// A longer line comes in several parts, cut between two bytes.
    static constexpr std::size_t longest_line = 16 << 10;

    using Sink = std::function<void(const TextLine&)>;

    LineSplitter(Encoding encoding, Sink sink) : encoding_(encoding), sink_(std::move(sink)) {}

    void feed(std::string_view bytes);
    /// Passes on the lines that are still due, and then returns the last one if it has no line end.
    [[nodiscard]] TextLine finish();

private:
    void decode(std::size_t size);

    Encoding encoding_;
    Sink sink_;
    std::string undecoded_;
    std::string unfinished_;
    std::uint64_t number_ = 1;
};

} // namespace jvs::capture
