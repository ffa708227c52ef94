// Our JVS MCU, lent to the 573 in MAME. The other half is integrations/mame/jvs573/init.lua.
//
// Answers go over a socket, which MAME can read without blocking. Accesses come through a FIFO beside
// it, because MAME would die of SIGPIPE on writing to the socket of a bridge that had stopped.

#include "jvsctl/commands/573/machine.hpp"

#include "linux/event_loop.hpp"
#include "linux/unix_socket.hpp"
#include "text/unicode.hpp"

#include <jvs/k573/mcu.hpp>
#include <jvs/protocol/cursor.hpp>

#include <fmt/core.h>

#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

namespace jvsctl::bridge_command {
namespace {

using namespace std::chrono_literals;

/// Followed by the longest that an answer may take, in milliseconds. Numbers are big-endian.
constexpr std::uint32_t greeting = 0x35373301; // "573", and the version of these messages
/// An address (0 for a mere look), a value, and the nanoseconds since the last access.
constexpr std::size_t access_size = 4 + 2 + 4;
/// The three registers that can be read, and the nanoseconds for which they will stay so.
constexpr std::size_t answer_size = 3 * 2 + 4;
/// Sense may change at any time.
constexpr Duration longest_validity = 1ms;
constexpr Duration port_check_interval = 500ms;

/// The plugin has the same rule.
os::Path meeting_place() {
    const auto variable = [](const char* name) { return std::getenv(name) ? std::getenv(name) : ""; };
    if (os::Path path = variable("JVS_BRIDGE"); !path.empty())
        return path;
    for (const char* name : {"XDG_RUNTIME_DIR", "HOME"})
        if (const os::Path folder = variable(name); !folder.empty())
            return folder / ".jvs573";
    throw UsageError("there is no home folder for the bridge's socket; set JVS_BRIDGE to a path");
}

void say(const std::string& message) {
    fmt::print(stderr, "{}\n", text::printable(message));
}

/// A FIFO that lasts as long as this does.
class Fifo {
public:
    explicit Fifo(os::Path path) : path_(std::move(path)) {
        if (std::error_code error; std::filesystem::is_fifo(path_, error)) // a killed bridge's
            ::unlink(path_.c_str());
        if (::mkfifo(path_.c_str(), 0660) == 0) // as a writer too, so that it never hangs up
            fd_ = os::Descriptor(::open(path_.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC));
        if (!fd_)
            throw os::SystemError("cannot make " + path_.string());
    }
    ~Fifo() { ::unlink(path_.c_str()); }

    [[nodiscard]] int fd() const noexcept { return fd_.get(); }

private:
    os::Path path_;
    os::Descriptor fd_;
};

class Bridge {
public:
    Bridge(os::EventLoop& loop, Bus& bus, Duration patience, const os::Path& path)
        : loop_(&loop), bus_(&bus), patience_(patience), mcu_(bus, patience),
          listener_(path, "another bridge listens at " + path.string() +
                              "; stop it, or set JVS_BRIDGE to another path"),
          accesses_(path.string() + ".in"),
          listener_watch_(loop, listener_.fd(), [this](auto) { welcome(); }),
          access_watch_(loop, accesses_.fd(), [this](auto) { serve(); }),
          port_check_(loop, [this] { check_port(); }) {
        port_check_.start(port_check_interval);
    }

private:
    void welcome() {
        os::Descriptor newcomer = listener_.accept();
        if (client_ && os::wait_for(client_.get(), POLLIN, {}) != 0)
            dismiss();
        if (!newcomer || client_) // a second MAME keeps trying, and gets its turn
            return;
        for (std::array<std::uint8_t, 256> stale{}; ::read(accesses_.fd(), stale.data(), stale.size()) > 0;) {
        }
        client_ = std::move(newcomer);
        client_watch_.emplace(*loop_, client_.get(), [this](auto) { dismiss(); }); // it only ever hangs up
        mcu_.write(k573::reg::control, 0, now_);
        mcu_.write(k573::reg::control, k573::bit::run, now_);
        mcu_.write(k573::reg::clear, 0, now_);

        std::array<std::uint8_t, 8> message{};
        Writer out(message);
        out.u32(greeting);
        out.u32(static_cast<std::uint32_t>(patience_ / 1ms));
        tell(message);
    }

    void dismiss() {
        if (std::exchange(announced_, false))
            say("MAME went away; waiting for it to come back");
        client_watch_.reset();
        client_ = {};
    }

    void serve() {
        std::array<std::uint8_t, access_size> access{};
        if (::read(accesses_.fd(), access.data(), access.size()) != std::ssize(access) || !client_)
            return;
        if (!std::exchange(announced_, true))
            say("MAME is connected");
        Reader in(access);
        const std::uint32_t address = in.u32();
        const std::uint16_t value = in.u16();
        now_ += Duration(in.u32());
        mcu_.write(address, value, now_);

        std::array<std::uint8_t, answer_size> answer{};
        Writer out(answer);
        for (const std::uint32_t readable : {k573::reg::codes, k573::reg::flags, k573::reg::data_in})
            out.u16(mcu_.read(readable, now_));
        out.u32(static_cast<std::uint32_t>(std::min(mcu_.next_change() - now_, longest_validity).count()));
        tell(answer);
    }

    void tell(Bytes message) {
        if (::send(client_.get(), message.data(), message.size(), MSG_NOSIGNAL) != std::ssize(message))
            dismiss();
    }

    /// A port that has gone shows only when it is read, which is harmless while no reply is awaited.
    void check_port() {
        if (std::array<std::uint8_t, max_wire_size> stray{};
            !client_ || mcu_.next_change() == k573::Mcu::never)
            bus_->receive(stray, {});
        port_check_.start(port_check_interval);
    }

    os::EventLoop* loop_;
    Bus* bus_;
    Duration patience_;
    k573::Mcu mcu_;
    Duration now_{}; ///< Emulated time, over all of MAME's runs.

    os::UnixListener listener_;
    Fifo accesses_;
    os::Descriptor client_;
    bool announced_ = false;
    std::optional<os::Watch> client_watch_;
    os::Watch listener_watch_;
    os::Watch access_watch_;
    os::Timer port_check_;
};

int bridge(const PortArguments& arguments) {
    const os::Path path = meeting_place();
    os::EventLoop loop;
    const os::SignalWatch signals(loop, {SIGINT, SIGTERM, SIGHUP}, [&](int) { loop.stop(); });
    const auto bus = arguments.open();
    Bridge bridge(loop, *bus, arguments.master_options().timeout, path);
    say("waiting at " + path.string() + " for MAME with -plugin jvs573");
    loop.run();
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<PortArguments>();
    arguments.define(command);
    command.footer(
        "The bridge and the plugin meet at $JVS_BRIDGE, or else at .jvs573 in $XDG_RUNTIME_DIR or $HOME.");
    command.action([&arguments] { return bridge(arguments); });
}

const Subcommand subcommand("573 bridge", "Connect the 573 in MAME to a bus", define);

} // namespace
} // namespace jvsctl::bridge_command
