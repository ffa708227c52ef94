#pragma once

#include "capture/record.hpp"
#include "linux/files.hpp"

#include <memory>

namespace jvs::os {

/// Turns records into the bytes of a pcap file, and leaves it to the caller where and when they go.
class PcapEncoder {
public:
    PcapEncoder();
    ~PcapEncoder();

    /// What a file begins with.
    [[nodiscard]] const std::string& header() const noexcept { return header_; }
    void add(const capture::Record& record);
    /// The whole packets that were added since the last call.
    [[nodiscard]] std::string take();

private:
    struct State;

    std::unique_ptr<State> state_;
    std::string header_;
};

struct CaptureFile {
    Descriptor fd;
    Path earlier; ///< Where the capture that had the name is now, if there was one.
};

/// Opens a file to record into, without waiting for a FIFO's reader. No data is written over: an
/// earlier capture is renamed to PATH.1 or the next free number, and any other file is refused.
[[nodiscard]] CaptureFile create_capture_file(const Path& path);

} // namespace jvs::os
