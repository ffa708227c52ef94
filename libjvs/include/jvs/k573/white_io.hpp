#pragma once

#include <jvs/ps1/card.hpp>
#include <jvs/slave/device.hpp>

#include <memory>

namespace jvs::k573 {

/// Konami's memory card and controller adapter, GE885-PWB(A): 512 KiB of RAM, two card slots,
/// two pads (`pad1.cross`, `pad1.connected`) and two security plates.
///
/// Uploaded firmware is stored and not run, and every command works without it.
class WhiteIo final : public Device {
public:
    static constexpr std::size_t slots = 2;

    WhiteIo();
    ~WhiteIo() override;

    /// Puts a card in slot 0 or 1, where it is fresh until its first write; null empties the slot.
    /// The card must stay alive while it is in. Pulling it in the middle of a write fails that write.
    void insert(std::size_t slot, ps1::Card* card);

    /// For a board that takes the place of one that the host was using, whose RAM is gone. Until the next
    /// reset, what the host has not stored again can be neither read nor written to a card.
    /// `write_was_lost` shows a card write that had begun as failed.
    void resume(bool write_was_lost);

    [[nodiscard]] CommandTable vendor_commands() const noexcept override;
    std::optional<Report> execute(const Call& call, Writer& data) override;
    void reset() override;
    [[nodiscard]] std::vector<Input> inputs() const override;
    [[nodiscard]] std::optional<std::uint32_t> get(Input input) const override;
    /// Pressing a button also connects its pad.
    bool set(Input input, std::uint32_t value) override;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

} // namespace jvs::k573
