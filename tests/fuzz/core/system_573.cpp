// The 573's MCU by its registers and its saved state, and the modelled 573 against any board.
#include "fuzz/scripted_bus.hpp"

#include "k573/host/boot.hpp"
#include "k573/host/card_reader.hpp"
#include "k573/host/provision.hpp"
#include "protocol/dialect.hpp"
#include "text/text.hpp"

namespace jvs::fuzz::system_573_target {
namespace {

using namespace k573;

constexpr std::array registers{reg::control, reg::data_out, reg::clear, reg::codes, reg::flags, reg::data_in};
enum Access : std::uint8_t { control, data_out, clear, wait_for_change = registers.size(), access_kinds };

/// Each access is a register, a value to write to it, and a pause. Returns the time after the last.
Duration play(Mcu& mcu, Reader accesses, Duration now) {
    while (!accesses.rest().empty()) {
        const std::size_t which = accesses.u8() % access_kinds;
        const std::uint16_t value = accesses.u16();
        now += std::chrono::microseconds(20) * accesses.u8();
        if (which != wait_for_change)
            mcu.write(registers.at(which), value, now);
        else if (mcu.next_change() < Mcu::never / 2)
            now = std::max(now, mcu.next_change());
        require((mcu.read(reg::codes, now) & ~(bit::status | bit::error)) == 0 &&
                    (mcu.read(reg::flags, now) & ~(bit::sense | bit::irdy | bit::drdy)) == 0,
                "bits that are not the MCU's read as 0");
        require(mcu.next_change() >= now, "nothing is left overdue");
    }
    return now;
}

void check_saved_state(const Mcu& mcu) {
    ScriptedBus silent({});
    Mcu other(silent);
    const auto saved = mcu.save();
    require(saved.size() < 1024, "a saved state is under 1 KiB");
    require(accepts([&] { other.restore(saved); }) && other.save() == saved, "a saved state can be restored");
}

/// The input is the size of the bus's script, the script, and the accesses.
void run_registers(Bytes input) {
    Reader reader(input);
    ScriptedBus bus(reader.take(reader.u16() % 1024));
    Mcu mcu(bus);
    play(mcu, reader, {});
    check_saved_state(mcu);
}

std::string access(Access which, std::uint16_t value = 0) {
    return {static_cast<char>(which), static_cast<char>(value >> 8U), static_cast<char>(value), 1};
}

/// CMDREV to node 1, and the four words of its reply.
std::string transaction() {
    std::string accesses = access(control) + access(control, bit::run) + access(clear) +
                           access(data_out, 0x01E0) + access(data_out, 0x1102) + access(data_out, 0x0014);
    for (int word = 0; word < 4; ++word)
        accesses += access(wait_for_change) + access(wait_for_change) + access(clear);
    return accesses;
}

Seeds register_seeds() {
    const std::string script = ScriptedBus::says("01 01 13");
    return {std::string{0, static_cast<char>(script.size())} + script + transaction() + transaction()};
}

void run_state(Bytes input) {
    static const std::string script = ScriptedBus::says("01 01 13");
    ScriptedBus bus(text::as_bytes(script));
    Mcu mcu(bus);
    const auto before = mcu.save();
    if (!accepts([&] { mcu.restore(input); }))
        return require(mcu.save() == before, "a refused state changes nothing");
    const std::string accesses = transaction();
    play(mcu, Reader(text::as_bytes(accesses).last(48)), {});
    check_saved_state(mcu);
}

/// The state after each access of a transaction.
Seeds state_seeds() {
    const std::string script = ScriptedBus::says("01 01 13");
    const std::string accesses = transaction();
    ScriptedBus bus(text::as_bytes(script));
    Mcu mcu(bus);
    Seeds seeds;
    Duration now{};
    for (Reader rest(text::as_bytes(accesses)); !rest.rest().empty();) {
        now = play(mcu, Reader(rest.take(4)), now);
        seeds.emplace_back(text::as_text(mcu.save()));
    }
    return seeds;
}

/// The input is what the game does, then the bus's script.
void run_host(Bytes input) {
    Reader reader(input);
    const int task = reader.u8() % 3;
    ScriptedBus bus(reader.rest());
    MainBoard board(bus);
    Driver driver(board, std::chrono::milliseconds(20));
    accepts([&] {
        if (task == 0) {
            require(start_game(driver).boards.size() <= last_node, "a chain has 31 boards at most");
        } else if (task == 1) {
            const Provisioned done = provision(driver, {1, dialect_of(calendar_ident_prefix)->commands}, {});
            require(done.main <= 99 && done.sub <= 9999, "a game takes only serials that it can show");
            require(rtc_registers(done.clock).front().value <= 0x59, "the clock gets a real time");
        } else {
            CardReader card(driver, {1, dialect_of(white_io_ident_prefix)->commands}, 0, [](auto...) {});
            require(card.read_plate(0).value_or("JB").size() == 2, "a plate has two letters");
            card.dummy_write();
            ps1::CardImage image{};
            card.read_directory(image);
        }
    });
}

std::string replies(std::initializer_list<std::string> all) {
    std::string script;
    for (const std::string& reply : all)
        script += ScriptedBus::says("01 01" + reply);
    return script;
}

Seeds host_seeds() {
    const std::string reset = ScriptedBus::says("", Sense::unaddressed, ScriptedBus::silence);
    const std::string label = " " + text::hex(text::as_bytes("<INIT COMPLETE!>"));
    std::string calendar =
        replies({" 63 02 0C 05 0C 00 00", " 63 02 0C 05 0C 00 01", " 00", " 00 00 00 29",
                 label + " 00 00 00 01 FF FF FF FE", "", label + " 00 00 00 02 FF FF FF FD"});
    for (int character = 0; character < 48; ++character)
        calendar += replies({""});
    const std::string done = " 00 00";
    const std::string frame = " " + text::hex(std::vector<std::uint8_t>(ps1::frame_size));
    return {'\0' + reset + reset + replies({"", " 41 3B 00", " 01 02 0D 00 00", " 80 80 00 00 01"}),
            '\1' + calendar,
            '\2' + replies({"", done, "", "", done, " FF FF AC 09 00", "", done, " 4A 42 00 00 73 00 00 00",
                            " 01", done, frame, "", " 01", done, " 01", " 80 00", frame})};
}

const fuzz::Target mcu_registers("mcu", run_registers, register_seeds);
const fuzz::Target mcu_state("mcu-state", run_state, state_seeds);
const fuzz::Target host("573-host", run_host, host_seeds);

} // namespace
} // namespace jvs::fuzz::system_573_target
