#include "jvsd/cards/buffered_card.hpp"

#include <algorithm>

namespace jvsd {

bool BufferedCard::present() const {
    bell_.ring(); // the worker looks for the file now, and so needs no timer
    return present_;
}

void BufferedCard::read(std::size_t first_frame, std::span<std::uint8_t> frames) {
    memory_.read(first_frame, frames);
}

void BufferedCard::write(std::size_t first_frame, Bytes frames) {
    std::ranges::copy(frames, pending_frames_.begin());
    pending_ = {first_frame, Bytes(pending_frames_).first(frames.size())};
    *unstored_ = true;
    progress_ = Progress::busy;
    bell_.ring();
}

void BufferedCard::load(const ps1::CardImage& image) noexcept {
    memory_.image = image;
    present_ = true;
}

std::optional<BufferedCard::Write> BufferedCard::pending() const noexcept {
    return progress_ == Progress::busy ? std::optional(pending_) : std::nullopt;
}

ps1::CardImage BufferedCard::after_write() const noexcept {
    ps1::RamCard copy = memory_;
    copy.write(pending_.first_frame, pending_.frames);
    return copy.image;
}

void BufferedCard::finish_write(bool stored) noexcept {
    if (stored) {
        memory_.write(pending_.first_frame, pending_.frames);
        *unstored_ = false;
    }
    progress_ = stored ? Progress::done : Progress::failed;
}

} // namespace jvsd
