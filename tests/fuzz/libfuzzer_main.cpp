// One program holds every target: `fuzz --target=NAME [--seeds=FOLDER] LIBFUZZER_ARGUMENT...`.
// With --seeds it first writes that target's seeds there. Without a target it lists them.
#include "fuzz/target.hpp"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <mutex>

namespace {

const jvs::fuzz::Target* chosen = nullptr;

/// libFuzzer passes over arguments that begin with two dashes.
std::string flag(std::span<char*> arguments, std::string_view prefix) {
    for (const std::string_view argument : arguments)
        if (argument.starts_with(prefix))
            return std::string(argument.substr(prefix.size()));
    return {};
}

/// libFuzzer looks for hangs on an alarm, which must not fail a target's system call.
void restart_calls_after_alarms() {
    struct sigaction action {};
    ::sigaction(SIGALRM, nullptr, &action);
    action.sa_flags |= SA_RESTART;
    ::sigaction(SIGALRM, &action, nullptr);
}

} // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
    const std::span arguments(*argv, *argc);
    const std::string name = flag(arguments, "--target=");
    const auto found = jvs::fuzz::targets().find(name);
    if (found == jvs::fuzz::targets().end()) {
        for (const auto& target : jvs::fuzz::targets())
            std::puts(target.first.c_str());
        std::exit(name.empty() ? 0 : 2);
    }
    chosen = found->second;
    std::signal(SIGXCPU, [](int) { std::raise(SIGUSR1); }); // on which libFuzzer ends in good order

    if (const std::string folder = flag(arguments, "--seeds="); !folder.empty()) {
        int number = 0;
        for (const std::string& seed : chosen->seeds())
            std::ofstream(folder + "/seed-" + std::to_string(++number), std::ios::binary) << seed;
    }
    return 0;
}

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static std::once_flag once; // its handler is set only after LLVMFuzzerInitialize
    std::call_once(once, restart_calls_after_alarms);
    chosen->run({data, size});
    return 0;
}
