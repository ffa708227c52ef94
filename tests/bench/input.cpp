// How soon a controller's event is in a reply, and what a flood of events costs the replies.
// The events come through a named pipe, so that this needs no /dev/uinput.
#include "bench/latency.hpp"

#include <jvs/protocol/cursor.hpp>

#include <linux/input.h>
#include <sys/stat.h>

namespace {

using namespace jvs;
using namespace jvs::bench;
using std::chrono::nanoseconds;

constexpr int flood_rate = 8000;

void sleep_until(nanoseconds time) {
    const timespec deadline = os::to_timespec(time);
    ::clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &deadline, nullptr);
}

class Pad {
public:
    Pad() {
        if (::mkfifo(path_.c_str(), 0600) != 0)
            throw os::SystemError("cannot make " + path_.string());
        fd_ = os::Descriptor(::open(path_.c_str(), O_RDWR | O_CLOEXEC));
    }

    [[nodiscard]] std::string daemon() const {
        return Contender::jvsd(fmt::format("--device generic --detect none --input '{}'", path_.string()));
    }

    void send(std::uint16_t type, std::uint16_t code, std::int32_t value) const {
        std::array<input_event, 2> report{}; // the second is SYN_REPORT
        report[0].type = type;
        report[0].code = code;
        report[0].value = value;
        os::write_all(fd_.get(), {reinterpret_cast<const char*>(report.data()), sizeof report}, path_);
    }

private:
    test::TemporaryFolder folder_;
    os::Path path_ = folder_ / "pad";
    os::Descriptor fd_;
};

bool shows_start(Contender& daemon) {
    const Bytes reply = daemon.ask(1, poll_request, 2s);
    if (reply.size() != poll_reply_size)
        throw Error("a poll was lost");
    return (reply[3] & 0x80) != 0;
}

/// The share of presses and releases that a request sent at most `delay` after them does not find. The daemon
/// is asleep before each. A trial in which this process overslept would flatter it, and is made again.
double percent_missed(Contender& daemon, const Pad& pad, nanoseconds delay, int trials) {
    int counted = 0;
    int missed = 0;
    nanoseconds early{}; // settles at the usual lateness of this machine's timer
    for (int attempt = 0; counted < trials; ++attempt) {
        if (attempt == 4 * trials)
            throw Error("this machine is too busy to keep time");
        std::this_thread::sleep_for(500us);
        const bool pressed = !shows_start(daemon);
        std::this_thread::sleep_for(500us);

        const nanoseconds due = os::now() + delay;
        pad.send(EV_KEY, BTN_START, pressed ? 1 : 0);
        sleep_until(due - early);
        const bool punctual = os::now() <= due;
        early = std::clamp<nanoseconds>(early + (punctual ? -1us : 1us), 0us, delay);
        const bool found = shows_start(daemon) == pressed;
        counted += punctual ? 1 : 0;
        missed += punctual && !found ? 1 : 0;
        for (int wait = 0; shows_start(daemon) != pressed; ++wait) {
            if (wait == 5000)
                throw Error("an event never reached the board");
            std::this_thread::sleep_for(200us);
        }
    }
    return 100.0 * missed / counted;
}

/// A stick that sweeps, so that every event changes the board.
[[noreturn]] void flood(const Pad& pad) {
    set_realtime(40);
    nanoseconds next = os::now();
    for (std::int32_t step = 0;; step = (step + 50) % 24000) {
        pad.send(EV_ABS, ABS_X, 8000 + step);
        sleep_until(next += nanoseconds(1s) / flood_rate);
    }
}

int run() {
    const Pad busy_pad;
    const Pad idle_pad;
    Contender busy("8000 events/s", busy_pad.daemon());
    Contender idle("idle pad", idle_pad.daemon());

    set_realtime(60);
    const double missed = percent_missed(idle, idle_pad, 100us, 3000);
    set_realtime(0);

    const Child flooder([&] { flood(busy_pad); });
    measure({&idle, &busy}, 20'000);
    if (Reader(busy.ask(1, std::array<std::uint8_t, 2>{0x22, 1})).u32() == 0x0101'8000)
        throw Error("the flood did not reach the board");

    Verdict verdict;
    verdict.at_most("events not in a reply asked for 100 us later, %", missed, 1);
    verdict.at_most("median reply time in the flood, against an idle pad",
                    busy.quantile_us(0.5) / idle.quantile_us(0.5), 1.1);
    verdict.at_most("99th percentile in the flood, against an idle pad",
                    busy.quantile_us(0.99) / idle.quantile_us(0.99), 1.1);
    return verdict.exit_code();
}

} // namespace

int main() {
    try {
        return run();
    } catch (const std::exception& error) {
        fmt::print(stderr, "bench-input: {}\n", error.what());
        return 1;
    }
}
