#include "k573/white_io/card_ports.hpp"

#include "protocol/white_io_status.hpp"

namespace jvs::k573 {

namespace bits = white_io_status;

void CardPorts::insert(std::size_t slot, ps1::Card* card) {
    Slot& target = slots_.at(slot);
    if ((status() & bits::writing) != 0 && writing_ == &target)
        finish(target, bits::write_failed);
    target = {card};
}

Report CardPorts::start_read(Reader arguments) {
    const std::uint16_t port_and_frame = arguments.u16();
    const std::uint32_t address = arguments.u24();
    return start(Direction::read, port_and_frame, address, arguments.u16());
}

Report CardPorts::start_write(Reader arguments) {
    const std::uint32_t address = arguments.u24();
    const std::uint16_t port_and_frame = arguments.u16();
    return start(Direction::write, port_and_frame, address, arguments.u16());
}

Report CardPorts::start(Direction direction, std::uint16_t port_and_frame, std::uint32_t address,
                        std::size_t count) {
    if ((status() & (bits::card_busy | bits::card_errors)) != 0)
        return Report::busy;
    const std::size_t first = port_and_frame & 0x7FFFU;
    const auto buffer = ram_->range(address, count * ps1::frame_size);
    if (buffer.empty() || first + count > ps1::card_frames)
        return Report::bad_parameter;

    Slot& slot = slots_[port_and_frame >> 15U];
    if (!slot.card || !slot.card->present()) {
        finish({}, bits::no_card);
    } else if (direction == Direction::read) {
        slot.card->read(first, buffer);
        ram_->mark_filled(buffer);
        finish(slot, 0);
    } else if (ram_->is_lost(buffer)) {
        finish(slot, bits::write_failed);
    } else {
        slot.card->write(first, buffer);
        writing_ = &slot;
        status_ |= bits::writing;
    }
    return Report::normal;
}

Report CardPorts::clear_errors() {
    if ((status() & bits::card_busy) != 0)
        return Report::busy;
    status_ &= bits::written_before;
    return Report::normal;
}

std::uint16_t CardPorts::status() {
    if (!writing_)
        return status_;
    Slot& slot = *writing_;
    switch (slot.card->progress()) {
    case ps1::Card::Progress::busy: break;
    case ps1::Card::Progress::failed: finish(slot, bits::write_failed); break;
    case ps1::Card::Progress::done:
        finish(slot, 0);
        slot.written = true;
        break;
    }
    return status_;
}

void CardPorts::reset() {
    // The cards keep their power, so they stay as fresh as they were, and a write runs to its end.
    status_ = status() & bits::writing;
}

void CardPorts::fail_write() {
    finish({}, bits::write_failed);
}

void CardPorts::finish(const Slot& slot, std::uint16_t errors) {
    status_ = static_cast<std::uint16_t>(errors | (slot.written ? bits::written_before : 0));
    writing_ = nullptr;
}

} // namespace jvs::k573
