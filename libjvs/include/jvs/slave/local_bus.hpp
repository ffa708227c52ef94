#pragma once

#include <jvs/slave/chain.hpp>

namespace jvs {

/// A bus to emulated devices in the same process. Replies are there as soon as a request is sent,
/// and its clock moves only by waiting, so nothing on it ever sleeps.
class LocalBus final : public Bus {
public:
    /// The chain must outlive the bus.
    explicit LocalBus(Chain& chain) noexcept : chain_(&chain) {}

    void send(Bytes wire) override;
    std::size_t receive(std::span<std::uint8_t> buffer, Duration timeout) override;
    [[nodiscard]] Sense sense() override { return chain_->sense(); }
    void set_baud(std::uint32_t baud) override { baud_ = baud; }
    [[nodiscard]] Duration now() override { return now_; }
    void pause(Duration time) override { now_ += time; }

private:
    Chain* chain_;
    Decoder decoder_;
    Bytes unread_;
    Duration now_{};
    std::uint32_t baud_ = standard_baud;
};

} // namespace jvs
