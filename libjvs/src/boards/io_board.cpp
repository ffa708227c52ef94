#include <jvs/boards/io_board.hpp>

#include "boards/counters.hpp"
#include "boards/display.hpp"
#include "boards/drivers.hpp"
#include "boards/panel.hpp"
#include "boards/taps.hpp"
#include "boards/vendor.hpp"

namespace jvs {

struct IoBoard::Parts final : Observer {
    Parts(IoBoard& owner, const BoardSpec& spec)
        : board(&owner), features(decode_features(spec.identity.feature_list)), panel(spec, features),
          coins(features.coin_slots + features.card_slots,
                {Input::Kind::coins, Input::Kind::coin_condition, Event::Kind::coins}, *this),
          hoppers(features.hoppers, {Input::Kind::payout, Input::Kind::hopper_status, Event::Kind::payout},
                  *this),
          drivers(features, *this), display(features), vendor(spec, *this),
          first_coin_slot(spec.first_coin_slot) {}

    void on_event(const Event& event) override { board->notify(event); }

    Report read_coins(Reader arguments, Writer& data) const {
        for (std::size_t slot = 0, count = arguments.u8(); slot < count; ++slot)
            data.u16(static_cast<std::uint32_t>(coins[slot].condition) << 14U | coins[slot].count);
        return Report::normal;
    }

    Report read_hopper(Reader arguments, Writer& data) const {
        const std::size_t number = arguments.u8();
        if (number == 0 || number > hoppers.size())
            return Report::bad_parameter;
        data.u8(hoppers[number - 1].condition);
        data.u24(hoppers[number - 1].count);
        return Report::normal;
    }

    Report write_text(Reader arguments) {
        if (display.write(arguments.take(arguments.u8())))
            on_event({Event::Kind::display});
        return Report::normal;
    }

    IoBoard* board;
    Features features;
    Panel panel;
    Counters coins;
    Counters hoppers;
    Drivers drivers;
    Display display;
    Vendor vendor;
    std::uint8_t first_coin_slot;
};

IoBoard::IoBoard(const BoardSpec& spec)
    : Device(spec.identity), parts_(std::make_unique<Parts>(*this, spec)) {}

IoBoard::~IoBoard() = default;

const Features& IoBoard::features() const noexcept {
    return parts_->features;
}

bool IoBoard::output(std::size_t index) const noexcept {
    return parts_->drivers.digital(index);
}

std::uint16_t IoBoard::analog_output(std::size_t channel) const noexcept {
    return parts_->drivers.analog(channel);
}

std::string_view IoBoard::display_row(std::size_t row) const noexcept {
    return parts_->display.row(row);
}

std::optional<SignState> IoBoard::sign() const noexcept {
    const LedSign* sign = parts_->vendor.sign();
    return sign ? std::optional(sign->state()) : std::nullopt;
}

Bytes IoBoard::sign_page(std::uint8_t plane, std::uint8_t bank, std::uint8_t page) const noexcept {
    const LedSign* sign = parts_->vendor.sign();
    return sign ? sign->page({plane, bank, page}) : Bytes{};
}

CommandTable IoBoard::vendor_commands() const noexcept {
    return parts_->vendor.commands();
}

CommandTable IoBoard::machine_commands() const noexcept {
    return parts_->vendor.machine_commands();
}

std::optional<Report> IoBoard::execute(const Call& call, Writer& data) {
    Parts& parts = *parts_;
    const Reader arguments(call.arguments());
    switch (call.command->code) {
    case code::swinp: return parts.panel.read_switches(arguments, data);
    case code::coininp: return parts.read_coins(arguments, data);
    case code::anlinp: return parts.panel.read_analog(arguments, data);
    case code::rotinp: return parts.panel.read_rotary(arguments, data);
    case code::keyinp: return parts.panel.read_key(data);
    case code::scrposinp: return parts.panel.read_gun(arguments, data);
    case code::miscswinp: return parts.panel.read_misc_switches(arguments, data);
    case code::paycnt: return parts.read_hopper(arguments, data);
    case code::coindec: return parts.coins.adjust(arguments, -1, parts.first_coin_slot);
    case code::coininc: return parts.coins.adjust(arguments, +1, parts.first_coin_slot);
    case code::paydec: return parts.hoppers.adjust(arguments, -1);
    case code::payinc: return parts.hoppers.adjust(arguments, +1);
    case code::output1:
        // A card reader's row has room for a card's bytes, and no card is ever on it.
        for (std::size_t size = call.command->reply.base; size > 0; --size)
            data.u8(0);
        return parts.drivers.write_bytes(arguments);
    case code::output2: return parts.drivers.write_byte(arguments);
    case code::output3: return parts.drivers.write_bit(arguments);
    case code::anlout: return parts.drivers.write_analog(arguments);
    case code::charout: return parts.write_text(arguments);
    default: return parts.vendor.execute(call, data);
    }
}

void IoBoard::reset() {
    parts_->panel.forget_taps();
    parts_->vendor.reset();
    clear_outputs();
}

void IoBoard::clear_outputs() {
    parts_->drivers.clear();
    if (parts_->display.clear())
        notify({Event::Kind::display});
}

std::vector<Input> IoBoard::inputs() const {
    std::vector<Input> all;
    parts_->panel.list(all);
    parts_->coins.list(all);
    parts_->hoppers.list(all);
    return all;
}

std::optional<std::uint32_t> IoBoard::get(Input input) const {
    if (const auto value = parts_->panel.get(input))
        return value;
    if (const auto value = parts_->coins.get(input))
        return value;
    return parts_->hoppers.get(input);
}

bool IoBoard::set(Input input, std::uint32_t value) {
    value = std::min(value, input_limit(input.kind));
    if (parts_->panel.get(input))
        parts_->panel.set(input, value);
    else if (parts_->coins.get(input))
        parts_->coins.set(input, value);
    else if (parts_->hoppers.get(input))
        parts_->hoppers.set(input, value);
    else
        return false;
    return true;
}

bool Taps::waits(const IoBoard& board, Input input) noexcept {
    return board.parts_->panel.player(input.unit).has_tap(input.bit);
}

void Taps::forget(IoBoard& board, Input input) noexcept {
    board.parts_->panel.player(input.unit).forget_tap(input.bit);
}

} // namespace jvs
