#pragma once

#include <jvs/link/frame.hpp>

namespace jvs::capture {

/// Counts the bytes that are in good frames. Checksums are what tells the right reading of a file
/// from the wrong ones.
class FramedBytes {
public:
    void add(Bytes bytes) noexcept {
        while (const auto frame = decoder_.next(bytes))
            if (frame->valid && (frame->node <= last_node || frame->node == broadcast_node))
                count_ += frame->payload.size() + 4;
    }

    /// Escapes are left out.
    [[nodiscard]] std::uint64_t count() const noexcept { return count_; }

private:
    Decoder decoder_;
    std::uint64_t count_ = 0;
};

} // namespace jvs::capture
