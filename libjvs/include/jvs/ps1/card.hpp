// A PlayStation memory card, as a reader sees it: 1,024 frames of 128 bytes.
#pragma once

#include <jvs/link/frame.hpp>

namespace jvs::ps1 {

inline constexpr std::size_t frame_size = 128;
inline constexpr std::size_t card_frames = 1024;
inline constexpr std::size_t card_size = frame_size * card_frames;
/// Holds no data. Games write to it first, to clear a newly inserted card's flag.
inline constexpr std::size_t scratch_frame = 63;

using CardImage = std::array<std::uint8_t, card_size>;

/// Makes `image` a newly formatted card.
void format(CardImage& image) noexcept;

/// Where a card's frames are kept. It is called while a request is being served, so nothing here
/// may wait. Transfers are whole frames, within the card.
class Card {
public:
    enum class Progress : std::uint8_t { busy, done, failed };

    virtual ~Card() = default;

    /// False when the card does not answer, as if it had been pulled.
    [[nodiscard]] virtual bool present() const { return true; }
    virtual void read(std::size_t first_frame, std::span<std::uint8_t> frames) = 0;
    /// Starts a write, copying `frames`. No other transfer starts until progress() says it has ended.
    virtual void write(std::size_t first_frame, Bytes frames) = 0;
    [[nodiscard]] virtual Progress progress() { return Progress::done; }
};

/// A card that lives in memory, formatted to begin with.
class RamCard final : public Card {
public:
    RamCard() noexcept { format(image); }

    void read(std::size_t first_frame, std::span<std::uint8_t> frames) override;
    void write(std::size_t first_frame, Bytes frames) override;

    CardImage image;
};

} // namespace jvs::ps1
