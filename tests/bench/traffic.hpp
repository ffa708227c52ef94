// What the benchmarks of decode and sniff share.
#pragma once

#include "bench/latency.hpp"

#include <fstream>
#include <random>

#include <sys/resource.h>

namespace jvs::bench {

/// Polls as a NAOMI sends them, with replies in which the sticks move and buttons come and go.
inline std::string polls(std::size_t count) {
    std::mt19937 random(1);
    std::string wire;
    for (std::size_t poll = 0; poll < count; ++poll) {
        std::array<std::uint8_t, poll_reply_size> reply{1, 1, 0, 0, 0, 0, 0, 1, 0, 3, 0, 0, 1};
        const auto bits = random();
        reply[3] = static_cast<std::uint8_t>(bits & bits >> 8U); // a quarter of the switches
        std::generate(reply.begin() + 13, reply.end(), [&] { return static_cast<std::uint8_t>(random()); });
        wire += text::as_text(WireFrame(1, poll_request).bytes());
        wire += text::as_text(WireFrame(master_node, reply).bytes());
    }
    return wire;
}

/// A run of jvsctl, with its output and its messages in files.
class Jvsctl {
public:
    explicit Jvsctl(const std::string& arguments) : pid_(::fork()) {
        if (pid_ < 0)
            throw os::SystemError("cannot fork");
        if (pid_ != 0)
            return;
        ::prctl(PR_SET_PDEATHSIG, SIGKILL);
        const std::string command = fmt::format("exec '{}' {} >'{}' 2>'{}'", program("jvsctl").string(),
                                                arguments, output().string(), messages().string());
        ::execl("/bin/sh", "sh", "-c", command.c_str(), nullptr);
        ::_exit(1);
    }

    void wait_until_listening() const {
        for (const auto deadline = os::now() + 10s;
             !os::read_attribute(messages()).starts_with("listening");) {
            if (os::now() > deadline)
                throw Error("jvsctl sniff did not start: " + os::read_attribute(messages()));
            std::this_thread::sleep_for(5ms);
        }
    }

    /// Waits for its end, after sending `signal` unless that is 0.
    rusage finish(int signal = 0) const {
        ::kill(pid_, signal);
        int status = 0;
        rusage usage{};
        if (::wait4(pid_, &status, 0, &usage) != pid_ || status != 0)
            throw Error("jvsctl failed: " + os::read_attribute(messages()));
        // What was dropped on the way is among its warnings.
        const std::string said = os::read_file(messages(), 1 << 20);
        fmt::print("{}", said.substr(std::min(said.find("warning"), said.size())));
        return usage;
    }

    [[nodiscard]] os::Path output() const { return folder_ / "output"; }

    [[nodiscard]] std::size_t lines() const {
        std::ifstream file(output());
        return static_cast<std::size_t>(std::count(std::istreambuf_iterator<char>(file), {}, '\n'));
    }

private:
    [[nodiscard]] os::Path messages() const { return folder_ / "messages"; }

    test::TemporaryFolder folder_;
    pid_t pid_;
};

inline double processor_seconds(const rusage& usage) {
    return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

} // namespace jvs::bench
