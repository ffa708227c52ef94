// What the 573's MCU costs an emulator: an idle register read, and whole transactions in its process.
#include "k573/host/boot.hpp"
#include "linux/descriptor.hpp"
#include "protocol/konami_commands.hpp"

#include <jvs/error.hpp>
#include <jvs/k573/white_io.hpp>
#include <jvs/slave/local_bus.hpp>

#include <fmt/core.h>

namespace {

using namespace jvs;
using namespace jvs::k573;
using namespace std::chrono_literals;

constexpr double most_read_ns = 10;
constexpr double least_speed = 1000;

/// Nanoseconds a call, in the quickest of many short rounds: the others were interrupted.
template <typename Work>
double time_of(int calls, Work work) {
    Duration best = Duration::max();
    for (int round = 0; round < 200; ++round) {
        const Duration start = os::now();
        for (int call = 0; call < calls; ++call)
            work();
        best = std::min(best, os::now() - start);
    }
    return static_cast<double>(best.count()) / calls;
}

bool idle_read(Bus& bus, std::string_view name, std::uint32_t address, std::uint16_t expected) {
    Mcu mcu(bus);
    Duration now{};
    const double time = time_of(50'000, [&] {
        if (mcu.read(address, now += 300ns) != expected) // the pace of a polling loop in MAME
            throw Error("an idle register changed");
    });
    fmt::print("idle read, {:21} {:8.1f} ns          target: under {}\n", name, time, most_read_ns);
    return time < most_read_ns;
}

/// Every word goes through the registers, with the handshakes that a game makes.
bool transaction(Driver& driver, std::string_view name, const Request& request) {
    const auto run = [&] {
        const auto reply = driver.exchange(name, 1, request.bytes(), {});
        if (!reply || Reader(*reply).u16() != 0x0101)
            throw Error(std::string(name) + " was refused");
        return *reply;
    };
    const Duration wire =
        wire_time(WireFrame(1, request.bytes()).bytes().size() + WireFrame(0, run()).bytes().size());
    const double speed = static_cast<double>(wire.count()) / time_of(500, run);
    fmt::print("transaction, {:19} {:8.0f} x the wire  target: {} or more\n", name, speed, least_speed);
    return speed >= least_speed;
}

} // namespace

int main() {
    WhiteIo reader;
    Chain chain;
    chain.add(reader);
    LocalBus bus(chain);
    bool met = idle_read(bus, "status", reg::codes, 0x00C0);
    met &= idle_read(bus, "sense and handshake", reg::flags, bit::sense);

    MainBoard board(bus);
    Driver driver(board, {});
    static_cast<void>(run_loader(driver));
    const Buffer frame(ps1::frame_size, 0x5A);
    met &= transaction(driver, "status poll", Request(white_io_code::status));
    met &= transaction(driver, "128-byte write",
                       Request(white_io_code::write_ram).u24(0).u8(frame.size()).put(frame));
    met &= transaction(driver, "128-byte read", Request(white_io_code::read_ram).u24(0).u8(frame.size()));
    return met ? 0 : 1;
}
