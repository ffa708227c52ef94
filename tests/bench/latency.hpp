// Reply latency of several emulators, side by side. Polls go to each in turn, so that noise hits them
// alike. Time runs from the request's write to the reply's last byte.
#pragma once

#include "linux/files.hpp"
#include "linux/port_settings.hpp"
#include "support/temporary_folder.hpp"
#include "text/text.hpp"

#include <jvs/link/frame.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <functional>
#include <thread>

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

namespace jvs::bench {

using namespace std::chrono_literals;

/// Switches of two players, two coin slots and eight analog channels, as a NAOMI game asks.
inline constexpr std::array<std::uint8_t, 7> poll_request{0x20, 2, 2, 0x21, 2, 0x22, 8};
inline constexpr std::size_t poll_reply_size = 29;

inline os::Path program(std::string_view name) {
    return std::filesystem::read_symlink("/proc/self/exe").replace_filename(name);
}

/// For the calling thread; its children are ordinary again. 0 gives it up.
inline void set_realtime(int priority) {
    const sched_param parameters{priority};
    if (::sched_setscheduler(0, (priority != 0 ? SCHED_FIFO : SCHED_OTHER) | SCHED_RESET_ON_FORK,
                             &parameters) != 0)
        throw os::SystemError("this benchmark needs real-time priority; run it as root");
}

/// A forked process, which ends with this object.
class Child {
public:
    explicit Child(const std::function<void()>& body) : pid_(::fork()) {
        if (pid_ < 0)
            throw os::SystemError("cannot fork");
        if (pid_ != 0)
            return;
        ::prctl(PR_SET_PDEATHSIG, SIGKILL);
        body();
        ::_exit(1);
    }
    Child(const Child&) = delete;
    Child& operator=(const Child&) = delete;
    ~Child() {
        ::kill(pid_, SIGKILL);
        ::waitpid(pid_, nullptr, 0);
    }

    [[nodiscard]] pid_t pid() const noexcept { return pid_; }

private:
    pid_t pid_;
};

/// An emulator on a pty of its own, with address 1.
class Contender {
public:
    /// `command` runs under sh, with $PORT naming the pty and $DIR a scratch folder. Without one, this is the
    /// floor: a real-time process that answers any read with a canned frame, and so costs only the pty.
    explicit Contender(std::string contender_name, const std::string& command = "")
        : name(std::move(contender_name)), bus_(::posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)) {
        if (!bus_ || ::grantpt(bus_.get()) != 0 || ::unlockpt(bus_.get()) != 0)
            throw os::SystemError("cannot make a pty");
        const std::string port = ::ptsname(bus_.get());
        far_ = os::Descriptor(::open(port.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC));
        os::make_raw(far_.get(), port);
        process_.emplace([&] { command.empty() ? serve_floor() : run(command, port); });
        if (!command.empty())
            enumerate();
    }

    /// The command for the jvsd of this build.
    static std::string jvsd(const std::string& arguments = "--device generic") {
        return fmt::format(R"(env XDG_RUNTIME_DIR="$DIR" '{}' --port "$PORT" --state-dir "$DIR" )"
                           R"(--socket "$DIR/socket" --log-level warning {})",
                           program("jvsd").string(), arguments);
    }

    [[nodiscard]] os::Path socket() const { return folder / "socket"; }
    [[nodiscard]] pid_t pid() const noexcept { return process_->pid(); }

    /// The reply's payload, good until the next call; empty if none came.
    Bytes ask(std::uint8_t node, Bytes request, std::chrono::milliseconds timeout = 200ms) {
        os::write_all(bus_.get(), text::as_text(WireFrame(node, request).bytes()), label_);
        std::array<std::uint8_t, max_wire_size> buffer;
        while (os::wait_for(bus_.get(), POLLIN, timeout) == POLLIN) {
            Bytes input =
                Bytes(buffer).first(std::max<ssize_t>(::read(bus_.get(), buffer.data(), buffer.size()), 0));
            if (const auto frame = decoder_.next(input))
                return frame->valid ? frame->payload : Bytes{};
        }
        return {};
    }

    void time_one_poll() {
        const auto sent = os::now();
        lost += ask(1, poll_request).size() == poll_reply_size ? 0 : 1;
        times_us.push_back(std::chrono::duration<double, std::micro>(os::now() - sent).count());
        if (lost > 20)
            throw Error(name + " keeps missing polls");
    }

    /// 0.5 is the median.
    [[nodiscard]] double quantile_us(double fraction) const {
        std::vector<double> sorted = times_us;
        std::sort(sorted.begin(), sorted.end());
        return sorted.at(static_cast<std::size_t>(fraction * static_cast<double>(sorted.size() - 1)));
    }

    /// Replies later than the standard's 1 ms.
    [[nodiscard]] std::size_t late() const {
        return std::count_if(times_us.begin(), times_us.end(), [](double time) { return time > 1000; });
    }

    std::string name;
    test::TemporaryFolder folder;
    std::vector<double> times_us;
    std::size_t lost = 0;

private:
    void serve_floor() const {
        const WireFrame reply(master_node, std::array<std::uint8_t, poll_reply_size>{});
        set_realtime(50);
        std::array<char, 64> request;
        while (::read(far_.get(), request.data(), request.size()) > 0)
            os::write_all(far_.get(), text::as_text(reply.bytes()), label_);
    }

    void run(const std::string& command, const std::string& port) const {
        ::setenv("PORT", port.c_str(), 1);
        ::setenv("DIR", (folder / "").c_str(), 1);
        ::dup2(::open("/dev/null", O_WRONLY | O_CLOEXEC), STDOUT_FILENO);
        ::execl("/bin/sh", "sh", "-c", ("exec " + command).c_str(), nullptr);
    }

    void enumerate() {
        for (int attempt = 0; attempt < 100; ++attempt) {
            ask(broadcast_node, std::array<std::uint8_t, 2>{0xF0, 0xD9}, 50ms);
            if (!ask(broadcast_node, std::array<std::uint8_t, 2>{0xF1, 1}, 100ms).empty())
                return std::this_thread::sleep_for(50ms);
        }
        throw Error(name + " took no address");
    }

    os::Path label_ = name;
    os::Descriptor bus_;
    os::Descriptor far_;
    Decoder decoder_;
    std::optional<Child> process_;
};

/// Times `polls` polls of each, in place of any earlier times, and prints a table. `before_poll` may
/// give a contender something to do.
inline void measure(const std::vector<Contender*>& contenders, std::size_t polls,
                    const std::function<void(Contender&)>& before_poll = {}) {
    for (Contender* contender : contenders) {
        contender->times_us.clear();
        contender->times_us.reserve(polls);
    }
    set_realtime(60);
    for (std::size_t round = 0; round < polls; ++round) {
        for (Contender* contender : contenders) {
            std::this_thread::sleep_for(200us);
            if (before_poll)
                before_poll(*contender);
            contender->time_one_poll();
        }
    }
    set_realtime(0);

    fmt::print("{:<16}{:>10}{:>10}{:>10}{:>10}{:>10}{:>6}\n", "", "median us", "99% us", "99.9% us",
               "most us", "over 1 ms", "lost");
    for (const Contender* each : contenders)
        fmt::print("{:<16}{:>10.1f}{:>10.1f}{:>10.1f}{:>10.1f}{:>10}{:>6}\n", each->name,
                   each->quantile_us(0.5), each->quantile_us(0.99), each->quantile_us(0.999),
                   each->quantile_us(1), each->late(), each->lost);
}

/// Prints figures beside their targets, and remembers a miss.
class Verdict {
public:
    void at_most(std::string_view what, double figure, double target) {
        fmt::print("{:<64}{:>9.3f}  at most {:g}{}\n", what, figure, target,
                   figure <= target ? "" : "  MISSED");
        missed_ = missed_ || !(figure <= target);
    }

    [[nodiscard]] int exit_code() const noexcept { return missed_ ? 1 : 0; }

private:
    bool missed_ = false;
};

} // namespace jvs::bench
