#pragma once

#include "linux/files.hpp"

#include <memory>
#include <thread>

namespace jvsd {

using namespace jvs;

/// Writes a file from a thread of its own, so that a stalled disk holds up nobody.
class Recorder {
public:
    /// The most that waits for the disk.
    static constexpr std::size_t max_backlog = 4 << 20;

    struct Progress {
        std::uint64_t written_bytes = 0; ///< Of the file.
        std::uint64_t dropped_bytes = 0; ///< Of the bus.
        std::string error;               ///< Why nothing more is written.
    };

    Recorder(os::Descriptor file, const os::Path& name);
    /// Waits a short while for the disk to take the rest.
    ~Recorder();

    /// Queues data that stands for so many bytes of the bus. Returns false if it was dropped.
    bool write(std::string_view data, std::uint64_t bus_bytes);
    [[nodiscard]] Progress progress() const;

private:
    struct Queue;

    std::shared_ptr<Queue> queue_; // shared, as a stalled thread is left behind at the end
    std::thread thread_;
};

} // namespace jvsd
