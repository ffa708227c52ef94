#pragma once

#include "fuzz/target.hpp"

#include <jvs/link/bus.hpp>
#include <jvs/protocol/cursor.hpp>

namespace jvs::fuzz {

/// A bus whose boards say whatever the input does: for each request a kind, a size and that many bytes.
/// Once the input runs out, it is silent.
class ScriptedBus final : public Bus {
public:
    /// The kind's upper bits are the sense level.
    enum Kind : std::uint8_t { reply, raw, echo_and_reply, silence };

    explicit ScriptedBus(Bytes script) noexcept : script_(script) {}

    /// One entry of a script, for seeds.
    static std::string says(std::string_view hex, Sense sense = Sense::addressed, Kind kind = reply);

    void send(Bytes wire) override;
    std::size_t receive(std::span<std::uint8_t> buffer, Duration timeout) override;
    [[nodiscard]] Sense sense() override { return sense_; }
    void set_baud(std::uint32_t) override {}
    [[nodiscard]] Duration now() override { return now_; }
    void pause(Duration time) override { now_ += time; }

    [[nodiscard]] bool ended() const noexcept { return script_.rest().empty(); }

private:
    Reader script_;
    std::vector<std::uint8_t> unread_;
    Sense sense_ = Sense::unaddressed;
    Duration now_{};
};

} // namespace jvs::fuzz
