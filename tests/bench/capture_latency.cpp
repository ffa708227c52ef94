// Whether recording and being sniffed slow jvsd's replies.
#include "bench/traffic.hpp"

int main() {
    using namespace jvs::bench;
    Contender floor("pty floor");
    Contender plain("jvsd", Contender::jvsd());
    Contender recording("jvsd, recording", Contender::jvsd(R"(--device generic --capture "$DIR/bus.pcap")"));
    const Jvsctl sniff(fmt::format("sniff --socket '{}'", recording.socket().string()));
    sniff.wait_until_listening();

    constexpr std::size_t poll_count = 10'000;
    measure({&floor, &plain, &recording}, poll_count);
    sniff.finish(SIGINT);

    Verdict verdict;
    verdict.at_most("median while recording, as a multiple of that without",
                    recording.quantile_us(0.5) / plain.quantile_us(0.5), 1.10);
    verdict.at_most("99th percentile, likewise", recording.quantile_us(0.99) / plain.quantile_us(0.99), 1.25);
    verdict.at_most("replies lost", static_cast<double>(recording.lost), 0);
    verdict.at_most("frames not sniffed", std::abs(2.0 * poll_count - static_cast<double>(sniff.lines())), 0);
    return verdict.exit_code();
}
