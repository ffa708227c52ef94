// Ten million transactions between our master and 31 boards, over a bus that damages bytes.
#include "support/soak.hpp"

#include <fmt/core.h>

#include <malloc.h>

namespace {

using namespace jvs;
using namespace std::chrono_literals;

constexpr std::uint64_t transactions_per_enumeration = 50'000;
constexpr int enumerations_per_bus = 50;
/// Room for the allocator's caches, and far less than a byte a transaction.
constexpr long most_growth_kib = 64;

long heap_kib() {
    const auto heap = ::mallinfo2();
    return static_cast<long>((heap.uordblks + heap.hblkhd) / 1024);
}

bool soak_one_bus(unsigned bytes_per_fault, bool echo) {
    test::Soak soak(bytes_per_fault + (echo ? 1 : 0), bytes_per_fault, echo);
    long warm_kib = 0;
    for (int i = 0; i < enumerations_per_bus; ++i) {
        soak.run(transactions_per_enumeration);
        if (i == 0)
            warm_kib = heap_kib();
    }
    const long growth_kib = heap_kib() - warm_kib;

    const auto& tally = soak.tally();
    fmt::print("one byte in {} damaged, {}\n", bytes_per_fault, echo ? "with echo" : "no echo");
    fmt::print("  {} transactions in {} packets, {} faults; {} used up their attempts\n", tally.transactions,
               soak.bus().packets, soak.bus().faults, tally.failed);
    fmt::print("  {} coin commands, {} unconfirmed and settled by the next poll\n", tally.coin_commands,
               tally.unconfirmed);
    fmt::print("  {} enumerations, {} of them short\n", tally.enumerations, tally.short_enumerations);
    fmt::print("  {} rounds in which damage passed SUM\n", tally.excused);
    fmt::print("  other rounds whose coins did not add up: {} (target: 0)\n", tally.wrong);
    fmt::print("  slowest transaction: {} ms of bus time (target: at most 1000)\n", tally.longest / 1ms);
    fmt::print("  growth of the heap: {} KiB (target: at most {})\n", growth_kib, most_growth_kib);
    return tally.wrong == 0 && tally.longest <= 1s && growth_kib <= most_growth_kib;
}

} // namespace

int main() {
    bool met = true;
    for (const unsigned bytes_per_fault : {1000U, 100U})
        for (const bool echo : {false, true})
            met = soak_one_bus(bytes_per_fault, echo) && met;
    return met ? 0 : 1;
}
