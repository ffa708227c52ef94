// How fast `jvsctl decode --stats` reads a raw capture, and its memory at ten times the size.
#include "bench/traffic.hpp"

namespace {

using namespace jvs;
using namespace jvs::bench;

constexpr std::size_t polls_a_block = 20'000;

struct Result {
    double seconds_per_100_mb = 0;
    double peak_kib = 0;
};

Result decode(std::size_t blocks) {
    const test::TemporaryFolder folder;
    const os::Path file = folder / "capture";
    {
        const std::string block = polls(polls_a_block);
        std::ofstream out(file, std::ios::binary);
        for (std::size_t count = 0; count < blocks; ++count)
            out << block;
    }
    const auto start = os::now();
    const Jvsctl jvsctl(fmt::format("decode --stats '{}'", file.string()));
    const rusage usage = jvsctl.finish();
    const double seconds = std::chrono::duration<double>(os::now() - start).count();
    if (!os::read_attribute(jvsctl.output())
             .starts_with(fmt::format("{} frames", 2 * polls_a_block * blocks)))
        throw Error("it miscounted: " + os::read_attribute(jvsctl.output()));

    const double megabytes = static_cast<double>(std::filesystem::file_size(file)) / 1e6;
    fmt::print("{:6.0f} MB at {:4.0f} MB/s ({:.0f} MB a second of processor time), in {} KiB\n", megabytes,
               megabytes / seconds, megabytes / processor_seconds(usage), usage.ru_maxrss);
    return {seconds * 100 / megabytes, static_cast<double>(usage.ru_maxrss)};
}

} // namespace

int main() {
    const Result small = decode(32);
    const Result large = decode(320);
    Verdict verdict;
    verdict.at_most("seconds for 100 MB", large.seconds_per_100_mb, 1);
    verdict.at_most("peak memory at ten times the size, as a multiple", large.peak_kib / small.peak_kib,
                    1.05);
    return verdict.exit_code();
}
