#include "k573/host/card_reader.hpp"

#include "k573/host/failure.hpp"
#include "protocol/konami_commands.hpp"
#include "protocol/white_io_status.hpp"
#include "text/text.hpp"

#include <numeric>

namespace jvs::k573 {
namespace {

namespace command = white_io_code;
namespace bits = white_io_status;
using ps1::card_frames;
using ps1::frame_size;

struct Section {
    std::uint32_t address;
    std::size_t size;
};

/// DDR's upload: the unpacker, the packed firmware and the packed FPGA image.
constexpr auto firmware = std::to_array<Section>({{0x01C000, 0xB0}, {0x020000, 0x3144}, {0x018000, 0x17E8}});
constexpr std::uint32_t transfer_buffer = 0x020000;
constexpr auto plate_password = std::to_array<std::uint8_t>({0xA4, 0x60, 0xF0, 0x5D, 0xEA, 0xC4, 0x5D, 0xEC});

/// Games move 16 to 36 frames at a time.
constexpr std::size_t run_frames = 32;
constexpr std::size_t directory_frames = 64;
constexpr Duration operation_limit = std::chrono::seconds(10);

template <typename Image>
auto frames_of(Image& image, std::size_t first, std::size_t count) {
    return std::span(image).subspan(first * frame_size, count * frame_size);
}

Request ram_request(unsigned code, std::size_t address, std::size_t size) {
    return Request(code).u24(address).u8(size);
}

} // namespace

CardReader::CardReader(Driver& driver, const Target& target, std::size_t slot, Progress progress)
    : driver_(&driver), target_(target), slot_(slot), progress_(std::move(progress)) {}

void CardReader::start() {
    step_ = "upload";
    if (!driver_->try_call(step_, target_, Request(command::status))) // the boot ROM does not know it
        throw Failure(step_, "this is an original White I/O, which needs Konami's firmware, and libjvs does "
                             "not have that. Nothing was uploaded, and no card was touched");

    std::size_t total = 0;
    std::size_t done = 0;
    for (const Section& section : firmware)
        total += section.size;
    for (const Section& section : firmware) {
        for (std::size_t offset = 0; offset < section.size; offset += command::max_transfer) {
            // Counting bytes, so that some need escaping as in the real thing.
            Buffer filler(std::min<std::size_t>(command::max_transfer, section.size - offset));
            std::iota(filler.begin(), filler.end(), static_cast<std::uint8_t>(offset));
            call(ram_request(command::write_ram, section.address + offset, filler.size()).put(filler));
            progress_(step_, done += filler.size(), total);
        }
    }
    step_ = "starting the firmware";
    call(Request(command::run).u24(firmware.front().address));
    call(Request(command::configure));
    await_status(bits::unconfigured | bits::configuring);
}

std::uint16_t CardReader::await_status(std::uint16_t busy_bits) {
    std::uint16_t status = 0;
    const auto finished = [&] {
        status = Reader(call(Request(command::status))).u16();
        return (status & busy_bits) == 0;
    };
    if (!driver_->each_frame_until(operation_limit, finished))
        throw Failure(step_, "the reader stayed busy, with status " + text::hex(status, 4));
    return status;
}

Buffer CardReader::fetch_plate(const Request& request, std::size_t size) {
    call(request);
    if ((await_status(bits::plate_busy) & bits::password_refused) != 0)
        throw Failure(step_, "the plate refused the password that games use");
    return call(ram_request(command::read_ram, transfer_buffer, size));
}

std::optional<std::string> CardReader::read_plate(std::size_t socket) {
    step_ = "reading the security plates";
    const auto request = [&](unsigned code) { return Request(code | static_cast<unsigned>(socket)); };
    call(request(command::plate_probe));
    if ((await_status(bits::plate_busy) & bits::no_plate) != 0)
        return std::nullopt;
    call(request(command::plate_password).put(plate_password));
    fetch_plate(request(command::plate_read_config).u24(transfer_buffer), 5);
    const Buffer data = fetch_plate(request(command::plate_read).u16(0).u24(transfer_buffer).u16(8), 8);
    if (static_cast<std::uint8_t>(std::accumulate(data.begin(), data.begin() + 5, 0)) != 0xFF)
        throw Failure(step_, "plate " + std::to_string(socket + 1) + " holds " + text::hex(data) +
                                 ", whose checksum is wrong");
    return std::string(text::as_text(Bytes(data).first(2)));
}

std::size_t CardReader::port_and_frame(std::size_t frame) const noexcept {
    return slot_ << 15U | frame;
}

void CardReader::check_transfer(std::uint16_t status, std::size_t first, std::size_t count) {
    const std::string slot = "slot " + std::to_string(slot_ + 1);
    if ((status & bits::no_card) != 0)
        throw Failure(step_, "there is no card in " + slot);
    if ((status & bits::card_errors) != 0)
        throw Failure(step_, "the card in " + slot + " gave an error in frames " + std::to_string(first) +
                                 " to " + std::to_string(first + count - 1) + " (status " +
                                 text::hex(status, 4) + "); it may be read-only, worn or loose");
    const bool written = (status & bits::written_before) != 0;
    if (seen_written_ && !written)
        throw Failure(step_, "the card in " + slot + " was taken out or changed; start again");
    seen_written_ = written;
}

void CardReader::read_frames(std::size_t first, std::span<std::uint8_t> frames) {
    const std::size_t count = frames.size() / frame_size;
    call(Request(command::clear_errors)
             .u8(command::read_card)
             .u16(port_and_frame(first))
             .u24(transfer_buffer)
             .u16(count));
    check_transfer(await_status(bits::card_busy), first, count);
    for (std::size_t offset = 0; offset < frames.size(); offset += frame_size)
        std::ranges::copy(call(ram_request(command::read_ram, transfer_buffer + offset, frame_size)),
                          frames.subspan(offset).begin());
}

std::uint16_t CardReader::write_frames(std::size_t first, Bytes frames) {
    for (std::size_t offset = 0; offset < frames.size(); offset += frame_size)
        call(ram_request(command::write_ram, transfer_buffer + offset, frame_size)
                 .put(frames.subspan(offset, frame_size)));
    const std::size_t count = frames.size() / frame_size;
    call(Request(command::clear_errors)
             .u8(command::write_card)
             .u24(transfer_buffer)
             .u16(port_and_frame(first))
             .u16(count));
    return await_status(bits::card_busy);
}

bool CardReader::dummy_write() {
    step_ = "dummy write";
    std::array<std::uint8_t, frame_size> frame{};
    read_frames(ps1::scratch_frame, frame);
    return (write_frames(ps1::scratch_frame, frame) & bits::card_errors) == 0;
}

void CardReader::read_card(ps1::CardImage& image) {
    for (std::size_t first = 0; first < card_frames; first += run_frames) {
        read_frames(first, frames_of(image, first, run_frames));
        progress_(step_, first + run_frames, card_frames);
    }
}

void CardReader::read_directory(ps1::CardImage& image) {
    step_ = "reading the directory";
    for (std::size_t first = 0; first < directory_frames; first += run_frames)
        read_frames(first, frames_of(image, first, run_frames));
}

void CardReader::read(ps1::CardImage& image) {
    step_ = "read";
    read_card(image);
}

std::size_t CardReader::write(const ps1::CardImage& image, const ps1::CardImage* present) {
    step_ = "write";
    // A read shows a swap while the other card is still whole.
    std::array<std::uint8_t, frame_size> probe{};
    read_frames(0, probe);

    const auto differs = [&](std::size_t frame) {
        return !present || !std::ranges::equal(frames_of(image, frame, 1), frames_of(*present, frame, 1));
    };
    std::size_t written = 0;
    for (std::size_t done = 0; done < card_frames;) {
        const std::size_t first = (directory_frames + done) % card_frames;
        std::size_t count = 0;
        while (count < run_frames && first + count < card_frames && done + count < card_frames &&
               differs(first + count))
            ++count;
        if (count != 0)
            check_transfer(write_frames(first, frames_of(image, first, count)), first, count);
        written += count;
        done += std::max<std::size_t>(count, 1);
        progress_(step_, done, card_frames);
    }
    return written;
}

void CardReader::verify(const ps1::CardImage& image) {
    step_ = "read-back";
    const auto found = std::make_unique<ps1::CardImage>();
    read_card(*found);
    const auto same = static_cast<std::size_t>(std::ranges::mismatch(image, *found).in1 - image.begin());
    if (same != image.size())
        throw Failure(step_, "frame " + std::to_string(same / frame_size) + " of the card in slot " +
                                 std::to_string(slot_ + 1) +
                                 " came back different; the card may be worn or loose");
}

} // namespace jvs::k573
