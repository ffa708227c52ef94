#include <jvs/k573/white_io.hpp>

#include "boards/switch_bank.hpp"
#include "k573/white_io/card_ports.hpp"
#include "k573/white_io/plates.hpp"
#include "protocol/dialect.hpp"
#include "protocol/konami_commands.hpp"
#include "protocol/white_io_status.hpp"

namespace jvs::k573 {
namespace {

namespace command = white_io_code;

} // namespace

struct WhiteIo::Parts {
    struct Pad {
        SwitchBank buttons{16};
        bool connected = false;
    };

    std::span<std::uint8_t> transfer_range(Reader& arguments) {
        const std::size_t address = arguments.u24();
        const std::size_t count = arguments.u8();
        return ram.range(address, count <= command::max_transfer ? count : 0);
    }

    Report read_ram(Reader arguments, Writer& data) {
        const auto range = transfer_range(arguments);
        data.put(range);
        return range.empty() || ram.is_lost(range) ? Report::bad_parameter : Report::normal;
    }

    Report write_ram(Reader arguments) {
        const auto range = transfer_range(arguments);
        std::ranges::copy(arguments.take(range.size()), range.begin());
        ram.mark_filled(range);
        return range.empty() ? Report::bad_parameter : Report::normal;
    }

    Report run(Reader arguments) {
        const std::size_t address = arguments.u24();
        if (address % 4 != 0 || address >= BoardRam::size)
            return Report::bad_parameter;
        unconfigured = true;
        return Report::normal;
    }

    Report configure() {
        unconfigured = false;
        return Report::normal;
    }

    Report read_status(Writer& data) {
        data.u16(cards.status() | (unconfigured ? white_io_status::unconfigured : 0));
        return Report::normal;
    }

    Report read_pads(Writer& data) {
        for (Pad& pad : pads)
            for (std::size_t byte = 0; byte < 2; ++byte)
                data.u8(pad.connected ? ~pad.buttons.poll(byte) : 0); // a pressed button reads 0
        return Report::normal;
    }

    BoardRam ram;
    CardPorts cards{ram};
    Plates plates{ram};
    std::array<Pad, slots> pads;
    bool unconfigured = false;
};

WhiteIo::WhiteIo()
    : Device({std::string(white_io_ident_prefix) + "Ver1.0;White I/O PCB", 0x11, 0x20, 0x10}),
      parts_(std::make_unique<Parts>()) {}

WhiteIo::~WhiteIo() = default;

void WhiteIo::insert(std::size_t slot, ps1::Card* card) {
    parts_->cards.insert(slot, card);
}

void WhiteIo::resume(bool write_was_lost) {
    parts_->ram.lose();
    if (write_was_lost)
        parts_->cards.fail_write();
}

CommandTable WhiteIo::vendor_commands() const noexcept {
    return command::table;
}

std::optional<Report> WhiteIo::execute(const Call& call, Writer& data) {
    Parts& parts = *parts_;
    const Reader arguments(call.arguments());
    switch (call.command->code) {
    case command::read_ram: return parts.read_ram(arguments, data);
    case command::write_ram: return parts.write_ram(arguments);
    case command::run: return parts.run(arguments);
    case command::configure: return parts.configure();
    case command::status: return parts.read_status(data);
    case command::read_card: return parts.cards.start_read(arguments);
    case command::write_card: return parts.cards.start_write(arguments);
    case command::clear_errors: return parts.cards.clear_errors();
    case command::pads: return parts.read_pads(data);
    default: break;
    }
    if (call.command->code >= command::plate_probe && call.command->code <= command::plate_new_password)
        return parts.plates.execute(call);
    return std::nullopt;
}

void WhiteIo::reset() {
    parts_->ram.clear();
    parts_->cards.reset();
    parts_->unconfigured = false;
    for (Parts::Pad& pad : parts_->pads)
        pad.buttons.forget_taps();
}

std::vector<Input> WhiteIo::inputs() const {
    std::vector<Input> all;
    for (std::uint16_t pad = 0; pad < std::uint16_t{slots}; ++pad) {
        all.push_back({Input::Kind::pad_connected, pad});
        for (std::size_t button = 0; button < parts_->pads[pad].buttons.size(); ++button)
            all.push_back({Input::Kind::pad_button, pad, static_cast<std::uint8_t>(button)});
    }
    return all;
}

std::optional<std::uint32_t> WhiteIo::get(Input input) const {
    if (input.unit >= slots)
        return std::nullopt;
    const Parts::Pad& pad = parts_->pads[input.unit];
    if (input.kind == Input::Kind::pad_connected)
        return pad.connected ? 1 : 0;
    return input.kind == Input::Kind::pad_button ? pad.buttons.get(input.bit) : std::nullopt;
}

bool WhiteIo::set(Input input, std::uint32_t value) {
    if (!get(input))
        return false;
    Parts::Pad& pad = parts_->pads[input.unit];
    if (input.kind == Input::Kind::pad_button)
        pad.buttons.set(input.bit, value != 0);
    if (input.kind == Input::Kind::pad_connected || value != 0)
        pad.connected = value != 0;
    return true;
}

} // namespace jvs::k573
