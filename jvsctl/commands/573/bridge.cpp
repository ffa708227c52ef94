// Our JVS MCU, lent to the 573 in MAME. The other half is integrations/mame/jvs573/init.lua.
//
// Answers go over a socket, which MAME can read without blocking. Accesses come through a FIFO beside
// it, because MAME would die of SIGPIPE on writing to the socket of a bridge that had stopped.

#include "jvsctl/commands/573/machine.hpp"

#include "jvsctl/commands/573/bridge_messages.hpp"
#include "linux/event_loop.hpp"
#include "linux/unix_socket.hpp"
#include "text/unicode.hpp"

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
        : loop_(&loop), bus_(&bus), mcu_(bus, patience),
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
        tell(mcu_.greet());
    }

    void dismiss() {
        if (std::exchange(announced_, false))
            say("MAME went away; waiting for it to come back");
        client_watch_.reset();
        client_ = {};
    }

    void serve() {
        BridgedMcu::Access access{};
        if (::read(accesses_.fd(), access.data(), access.size()) != std::ssize(access) || !client_)
            return;
        if (!std::exchange(announced_, true))
            say("MAME is connected");
        tell(mcu_.serve(access));
    }

    void tell(Bytes message) {
        if (::send(client_.get(), message.data(), message.size(), MSG_NOSIGNAL) != std::ssize(message))
            dismiss();
    }

    /// A port that has gone shows only when it is read, which is harmless while no reply is awaited.
    void check_port() {
        if (std::array<std::uint8_t, max_wire_size> stray{}; !client_ || mcu_.is_idle())
            bus_->receive(stray, {});
        port_check_.start(port_check_interval);
    }

    os::EventLoop* loop_;
    Bus* bus_;
    BridgedMcu mcu_;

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
