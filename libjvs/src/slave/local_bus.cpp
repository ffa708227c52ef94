#include <jvs/slave/local_bus.hpp>

namespace jvs {

void LocalBus::send(Bytes wire) {
    unread_ = {};
    if (baud_ != chain_->baud()) // at the wrong speed the devices hear only noise
        return;
    while (const auto frame = decoder_.next(wire))
        unread_ = chain_->handle(*frame);
}

std::size_t LocalBus::receive(std::span<std::uint8_t> buffer, Duration timeout) {
    const std::size_t size = std::min(buffer.size(), unread_.size());
    std::ranges::copy(unread_.first(size), buffer.begin());
    unread_ = unread_.subspan(size);
    if (size == 0)
        now_ += timeout;
    return size;
}

} // namespace jvs
