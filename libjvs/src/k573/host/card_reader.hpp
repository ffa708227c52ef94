// A game's use of one slot of the White I/O. Slots and sockets count from 0, and every call throws Failure.
#pragma once

#include "k573/host/driver.hpp"

#include <jvs/ps1/card.hpp>

#include <functional>

namespace jvs::k573 {

class CardReader {
public:
    /// Told how far an upload or a transfer has got.
    using Progress = std::function<void(std::string_view step, std::size_t done, std::size_t total)>;

    /// The driver must outlive the reader.
    CardReader(Driver& driver, const Target& target, std::size_t slot, Progress progress);

    /// Uploads filler in the shape of DDR's firmware and starts it. An original board would run
    /// the filler, so it is recognised and refused first.
    void start();

    /// The two letters of a security plate, "JB"; nothing if the socket is empty.
    [[nodiscard]] std::optional<std::string> read_plate(std::size_t socket);

    /// The write by which games come to notice a swap of cards. Where they write FF, this puts back
    /// what the frame held. Returns false if the card refused it.
    bool dummy_write();

    /// Fills in the first block alone.
    void read_directory(ps1::CardImage& image);
    void read(ps1::CardImage& image);
    /// Writes the frames in which `image` differs from `present`, or all of them if that is null,
    /// and returns how many. The directory goes last, so that it never lists a save that is not there yet.
    std::size_t write(const ps1::CardImage& image, const ps1::CardImage* present);
    /// Reads the whole card back, and compares.
    void verify(const ps1::CardImage& image);

private:
    Buffer call(const Request& request) { return driver_->call(step_, target_, request); }
    std::uint16_t await_status(std::uint16_t busy_bits);
    Buffer fetch_plate(const Request& request, std::size_t size);
    void read_card(ps1::CardImage& image);
    void read_frames(std::size_t first, std::span<std::uint8_t> frames);
    std::uint16_t write_frames(std::size_t first, Bytes frames);
    void check_transfer(std::uint16_t status, std::size_t first, std::size_t count);
    [[nodiscard]] std::size_t port_and_frame(std::size_t frame) const noexcept;

    Driver* driver_;
    Target target_;
    std::size_t slot_;
    Progress progress_;
    std::string_view step_;
    bool seen_written_ = false; ///< The board has said that this card is no longer fresh.
};

} // namespace jvs::k573
