// Whether `jvsctl sniff` keeps up with a bus that never pauses at 3 Mbit/s, while it prints and records.
#include "bench/traffic.hpp"

namespace {

using namespace jvs;
using namespace jvs::bench;

constexpr std::size_t bytes_a_millisecond = 300; // ten bits each
constexpr std::size_t poll_count = 26'000;       // about four seconds

/// Like a UART, this does not wait: what the pty has no room for is lost.
std::size_t send_paced(int fd, std::string_view wire) {
    std::size_t refused = 0;
    set_realtime(60);
    for (auto due = std::chrono::steady_clock::now(); !wire.empty(); due += 1ms) {
        std::this_thread::sleep_until(due);
        const std::string_view part = wire.substr(0, bytes_a_millisecond);
        refused += part.size() - std::max<ssize_t>(::write(fd, part.data(), part.size()), 0);
        wire.remove_prefix(part.size());
    }
    set_realtime(0);
    return refused;
}

void run(Verdict& verdict, const std::string& name, const std::string& flags, bool through_jvsd) {
    const test::TemporaryFolder folder;
    const os::Descriptor bus(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    if (!bus || ::grantpt(bus.get()) != 0 || ::unlockpt(bus.get()) != 0)
        throw os::SystemError("cannot make a pty");
    const std::string port = ::ptsname(bus.get());
    const std::string socket = folder / "socket";

    // The daemon has no address, so it only listens while a host polls another board.
    std::optional<Child> daemon;
    if (through_jvsd) {
        daemon.emplace([&] {
            ::setenv("PORT", port.c_str(), 1);
            ::setenv("DIR", (folder / "").c_str(), 1);
            ::execl("/bin/sh", "sh", "-c", ("exec " + Contender::jvsd()).c_str(), nullptr);
        });
        for (int tries = 0; tries < 1000 && !std::filesystem::exists(socket); ++tries)
            std::this_thread::sleep_for(10ms);
    }
    const Jvsctl sniff(fmt::format(
        "sniff {} {} -w '{}'", through_jvsd ? "--socket '" + socket + "'" : "--baud 3000000 --port " + port,
        flags, (folder / "bus.pcap").string()));
    sniff.wait_until_listening();

    const std::string wire = polls(poll_count);
    const std::size_t refused = send_paced(bus.get(), wire);
    std::this_thread::sleep_for(100ms);
    const double seconds = static_cast<double>(wire.size()) / bytes_a_millisecond / 1000;
    const double share = processor_seconds(sniff.finish(SIGINT)) / seconds;
    verdict.at_most(name + ": bytes that found no room", static_cast<double>(refused), 0);
    verdict.at_most(name + ": frames not printed",
                    std::abs(2.0 * poll_count - static_cast<double>(sniff.lines())), 0);
    verdict.at_most(name + ": share of one processor", share, 1);
}

} // namespace

int main() {
    Verdict verdict;
    run(verdict, "words", "", false);
    run(verdict, "JSON", "--json", false);
    run(verdict, "words, through jvsd", "", true);
    return verdict.exit_code();
}
