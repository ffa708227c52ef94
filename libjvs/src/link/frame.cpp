#include <jvs/link/frame.hpp>

#include <jvs/error.hpp>

#include <numeric>
#include <string>

namespace jvs {

std::uint8_t checksum(std::uint8_t node, Bytes payload) noexcept {
    const std::size_t count = payload.size() + 1;
    return static_cast<std::uint8_t>(std::accumulate(payload.begin(), payload.end(), node + count));
}

void WireFrame::assign(std::uint8_t node, Bytes payload) {
    if (payload.size() > max_payload)
        throw UsageError("a frame holds at most 254 bytes, and this one has " +
                         std::to_string(payload.size()));

    std::size_t size = 0;
    const auto put = [&](std::uint8_t byte) {
        if (byte == sync_byte || byte == mark_byte) {
            bytes_[size++] = mark_byte;
            --byte;
        }
        bytes_[size++] = byte;
    };
    bytes_[size++] = sync_byte;
    put(node);
    put(static_cast<std::uint8_t>(payload.size() + 1));
    for (const std::uint8_t byte : payload)
        put(byte);
    put(checksum(node, payload));
    size_ = size;
}

std::optional<Frame> Decoder::next(Bytes& input) noexcept {
    // Locals, because a store to body_ could alias the members and force reloads on every byte.
    std::size_t size = size_;
    std::size_t wire_size = wire_size_;
    bool marked = marked_;
    const Bytes bytes = input;

    for (std::size_t i = 0; i < bytes.size(); ++i) {
        const std::uint8_t byte = bytes[i];
        if (byte == sync_byte) {
            discarded_ += wire_size;
            size = 0;
            wire_size = 1;
            marked = false;
            continue;
        }
        if (wire_size == 0) {
            ++discarded_;
            continue;
        }
        ++wire_size;
        if (byte == mark_byte && !marked) {
            marked = true;
            continue;
        }
        body_[size++] = marked ? static_cast<std::uint8_t>(byte + 1) : byte;
        marked = false;
        if (size >= 2 && size == body_[1] + 2U) {
            input = bytes.subspan(i + 1);
            return finish();
        }
    }
    size_ = size;
    wire_size_ = wire_size;
    marked_ = marked;
    input = {};
    return std::nullopt;
}

Frame Decoder::finish() noexcept {
    size_ = wire_size_ = 0;
    marked_ = false;
    const std::uint8_t node = body_[0];
    const std::size_t count = body_[1];
    if (count == 0)
        return {node, {}, false};
    const Bytes payload = Bytes(body_).subspan(2, count - 1);
    return {node, payload, checksum(node, payload) == body_[count + 1]};
}

} // namespace jvs
