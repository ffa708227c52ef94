// jvsd's reply latency against the pty's floor, idle and under load; its memory; and its sleep on a quiet
// bus.
//
// Usage: bench-reply-latency [NAME=COMMAND...]
// Each COMMAND is another emulator to measure in the same run: see Contender.
#include "bench/latency.hpp"

#include <atomic>
#include <list>

namespace {

using namespace jvs;
using namespace jvs::bench;

constexpr std::size_t polls = 20'000;
constexpr int busy_processes = 8;

double status_field(const os::Path& task, std::string_view field) {
    const std::string status = os::read_file(task / "status", 1 << 16);
    return std::stod(status.substr(status.find(fmt::format("\n{}:", field)) + field.size() + 2));
}

double context_switches(const os::Path& process) {
    double total = 0;
    for (const auto& task : std::filesystem::directory_iterator(process / "task"))
        total +=
            status_field(task, "voluntary_ctxt_switches") + status_field(task, "nonvoluntary_ctxt_switches");
    return total;
}

void spin() {
    for (std::atomic<unsigned> count = 0;; ++count) {
    }
}

/// The lowest figure among the peers.
double best(const std::list<Contender>& peers, const std::function<double(const Contender&)>& figure) {
    double lowest = figure(peers.front());
    for (const Contender& peer : peers)
        lowest = std::min(lowest, figure(peer));
    return lowest;
}

int run(std::span<char*> arguments) {
    Contender floor("floor");
    Contender jvsd("jvsd", Contender::jvsd());
    std::list<Contender> peers;
    std::vector<Contender*> all{&floor, &jvsd};
    for (const std::string argument : arguments) {
        const std::size_t equals = argument.find('=');
        if (equals == std::string::npos)
            throw Error("expected NAME=COMMAND, not " + argument);
        all.push_back(&peers.emplace_back(argument.substr(0, equals), argument.substr(equals + 1)));
    }
    const auto median = [](const Contender& each) { return each.quantile_us(0.5); };
    const auto tail = [](const Contender& each) { return each.quantile_us(0.99); };
    const auto late = [](const Contender& each) { return static_cast<double>(each.late()); };
    Verdict verdict;

    fmt::print("Idle, {} polls each\n", polls);
    measure(all, polls);
    verdict.at_most("median, over the floor's", median(jvsd) / median(floor), 1.05);
    if (!peers.empty())
        verdict.at_most("median, over the best peer's", median(jvsd) / best(peers, median), 1);

    fmt::print("\nWith {} busy processes\n", busy_processes);
    std::list<Child> load;
    for (int i = 0; i < busy_processes; ++i)
        load.emplace_back(spin);
    measure(all, polls);
    load.clear();
    verdict.at_most("99th percentile, over the floor's", tail(jvsd) / tail(floor), 1.25);
    verdict.at_most("replies later than 1 ms (1.5 times the floor's)", late(jvsd), 1.5 * late(floor));
    if (!peers.empty()) {
        verdict.at_most("99th percentile, over the best peer's", tail(jvsd) / best(peers, tail), 0.05);
        verdict.at_most("replies later than 1 ms (a fifth of the best peer's)", late(jvsd),
                        best(peers, late) / 5);
    }

    fmt::print("\n");
    const os::Path process = fmt::format("/proc/{}", jvsd.pid());
    verdict.at_most("replies lost", static_cast<double>(jvsd.lost), 0);
    verdict.at_most("resident memory, MiB", status_field(process, "VmRSS") / 1024, 24);
    std::this_thread::sleep_for(200ms);
    const double switches = context_switches(process);
    std::this_thread::sleep_for(5s);
    verdict.at_most("wake-ups of any thread in 5 quiet seconds", context_switches(process) - switches, 0);
    return verdict.exit_code();
}

} // namespace

int main(int argc, char** argv) {
    try {
        return run(std::span(argv, argc).subspan(1));
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
        return 2;
    }
}
