#include "k573/host/boot.hpp"

#include "k573/host/failure.hpp"
#include "k573/host/selftest.hpp"
#include "protocol/dialect.hpp"
#include "text/text.hpp"

namespace jvs::k573 {
namespace {

constexpr std::string_view reset_error = "JVS SUBS RESET ERROR";
/// The standard gives a board this long to come back from a reset.
constexpr Duration reboot_time = std::chrono::seconds(1);

bool sense_is_high(Driver& driver) {
    return (driver.registers().read(reg::flags) & bit::sense) != 0;
}

void reset_bus(Driver& driver) {
    constexpr std::string_view step = "bus reset";
    const Request request = Request(code::reset).u8(reset_argument);
    for (int sent = 0; sent < 2; ++sent) {
        if (driver.exchange(step, broadcast_node, request.bytes(), video_frame))
            throw Failure(step, "a board answered F0 D9, which it must not", reset_error);
        if (!driver.each_frame_until(driver.stall_limit(), [&] { return sense_is_high(driver); }))
            throw Failure(step,
                          "sense is still low after F0 D9; a board must release it at the first reset, "
                          "and the line must not be tied to ground",
                          reset_error);
    }
}

bool offer_address(Driver& driver, std::uint8_t address) {
    constexpr std::string_view step = "addressing";
    if (driver.exchange(step, broadcast_node, Request(code::setaddr).u8(address).bytes(), driver.timeout()))
        return true;
    // Perhaps only the reply was lost. Offering the address again would give it to a second board.
    if (!driver.exchange(step, address, Request(code::ioident).bytes(), driver.timeout()))
        return false;
    driver.registers().sleep(driver.timeout()); // in case that was the first reply, late
    return true;
}

bool offer_first_address(Driver& driver) {
    for (Duration waited{}; waited < reboot_time; waited += 2 * std::max(driver.timeout(), video_frame))
        if (offer_address(driver, 1))
            return true;
    return false;
}

FoundBoard identify(Driver& driver, std::uint8_t address) {
    FoundBoard board{.target = {address}};
    const Buffer ident = driver.call("identification", board.target, Request(code::ioident));
    board.ident = text::as_text(Bytes(ident).first(ident.size() - 1));
    if (const Dialect* dialect = dialect_of(board.ident))
        board.target.commands = dialect->commands;
    if (board.ident.starts_with(white_io_ident_prefix))
        board.kind = FoundBoard::Kind::white_io;
    if (board.ident.starts_with(calendar_ident_prefix))
        board.kind = FoundBoard::Kind::calendar;
    return board;
}

Enumeration enumerate(Driver& driver) {
    reset_bus(driver);
    Enumeration found;
    for (std::uint8_t address = 1; address <= last_node && !found.sense_fell; ++address) {
        if (!(address == 1 ? offer_first_address(driver) : offer_address(driver, address)))
            break;
        // Some boards lower sense only after their reply, so it is read after the next one.
        found.boards.push_back(identify(driver, address));
        found.sense_fell = !sense_is_high(driver);
    }
    return found;
}

std::vector<Input> read_switches(Driver& driver, const FoundBoard& board) {
    const std::size_t width = (board.features.switches + 7U) / 8;
    const Request request = Request(code::swinp).u8(board.features.players).u8(width);
    const Buffer data = driver.call("reading the switches", board.target, request);

    std::vector<Input> pressed;
    const auto collect = [&](Input::Kind kind, std::uint16_t unit, Bytes bits, std::size_t count) {
        for (std::size_t bit = 0; bit < count; ++bit)
            if ((bits[bit / 8] & 0x80U >> bit % 8) != 0)
                pressed.push_back({kind, unit, static_cast<std::uint8_t>(bit)});
    };
    Reader reader(data);
    collect(Input::Kind::system_switch, 0, reader.take(1), 8);
    for (std::uint16_t player = 0; player < board.features.players; ++player)
        collect(Input::Kind::player_switch, player, reader.take(width), board.features.switches);
    return pressed;
}

} // namespace

const FoundBoard* Enumeration::find(FoundBoard::Kind kind) const {
    const auto found = std::ranges::find(boards, kind, &FoundBoard::kind);
    return found != boards.end() ? &*found : nullptr;
}

Enumeration run_loader(Driver& driver) {
    require_pass(check_as_700a01(driver.registers()));
    return enumerate(driver);
}

Enumeration start_game(Driver& driver) {
    Enumeration found = enumerate(driver);
    for (FoundBoard& board : found.boards) {
        if (board.kind ==
            FoundBoard::Kind::calendar) // games never ask, and one hobby calendar halts if asked
            continue;
        board.features = decode_features(driver.call("feature check", board.target, Request(code::featchk)));
        if (board.features.players != 0 && board.features.switches != 0)
            board.pressed = read_switches(driver, board);
    }
    return found;
}

} // namespace jvs::k573
