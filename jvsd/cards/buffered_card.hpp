#pragma once

#include "linux/event_loop.hpp"

#include <jvs/ps1/card.hpp>

#include <atomic>

namespace jvsd {

using namespace jvs;

/// A card as the bus thread sees it. Reads come from memory; a write stays busy until a worker has stored it.
class BufferedCard final : public ps1::Card {
public:
    struct Write {
        std::size_t first_frame;
        Bytes frames;
    };

    /// `unstored` is true from the moment that a write is accepted until it is on the disk.
    explicit BufferedCard(std::atomic<bool>& unstored) noexcept : unstored_(&unstored) {}

    [[nodiscard]] bool present() const override;
    void read(std::size_t first_frame, std::span<std::uint8_t> frames) override;
    void write(std::size_t first_frame, Bytes frames) override;
    [[nodiscard]] Progress progress() override { return progress_; }

    // The rest is for the worker.

    /// Rings at each use of the card.
    [[nodiscard]] const os::Doorbell& bell() const noexcept { return bell_; }
    /// Only while the card is in no slot.
    void load(const ps1::CardImage& image) noexcept;
    void set_missing() noexcept { present_ = false; }

    [[nodiscard]] std::optional<Write> pending() const noexcept;
    /// The card as it will be if the pending write succeeds.
    [[nodiscard]] ps1::CardImage after_write() const noexcept;
    void finish_write(bool stored) noexcept;

private:
    ps1::RamCard memory_;
    ps1::CardImage pending_frames_{};
    Write pending_{};
    std::atomic<Progress> progress_ = Progress::done;
    std::atomic<bool> present_ = false;
    std::atomic<bool>* unstored_;
    os::Doorbell bell_;
};

} // namespace jvsd
