#include "linux/port.hpp"

#include "linux/sysfs.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

namespace jvs::os {
namespace {

speed_t speed_code(std::uint32_t baud) {
    switch (baud) {
    case standard_baud: return B115200;
    case 1'000'000: return B1000000;
    case 3'000'000: return B3000000;
    default: return B0;
    }
}

} // namespace

PortError port_gone(const std::string& name) {
    return {PortError::Cause::missing,
            "port " + name +
                " went away: the adapter was unplugged, or the program at its other end stopped"};
}

std::optional<int> Port::latency_timer() const {
    return latency_timer_of(device_);
}

bool Port::set_baud(std::uint32_t baud) noexcept {
    const speed_t speed = speed_code(baud);
    termios settings{};
    // A driver may report success and choose another speed, so it is read back.
    return speed != B0 && ::tcgetattr(fd(), &settings) == 0 && ::cfsetspeed(&settings, speed) == 0 &&
           ::tcsetattr(fd(), TCSADRAIN, &settings) == 0 && ::tcgetattr(fd(), &settings) == 0 &&
           ::cfgetospeed(&settings) == speed;
}

Descriptor Port::open_reader() const noexcept {
    int exclusive = 0;
    if (::ioctl(fd(), TIOCGEXCL, &exclusive) == 0 && exclusive != 0)
        ::ioctl(fd(), TIOCNXCL);
    Descriptor reader(::open(device_.c_str(), O_RDONLY | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    if (exclusive != 0)
        ::ioctl(fd(), TIOCEXCL);
    return reader && ::fcntl(reader.get(), F_SETFL, 0) == 0 ? std::move(reader) : Descriptor{};
}

std::optional<Bytes> Port::read(std::span<std::uint8_t> buffer) noexcept {
    const ssize_t size = ::read(fd(), buffer.data(), buffer.size());
    if (size > 0)
        return buffer.first(size);
    // With VMIN at 1 an idle port says EAGAIN, which leaves 0 to mean that it was unplugged.
    if (size < 0 && (errno == EAGAIN || errno == EINTR))
        return Bytes{};
    return std::nullopt;
}

bool Port::write(Bytes bytes, Duration patience) noexcept {
    while (!bytes.empty()) {
        const ssize_t size = ::write(fd(), bytes.data(), bytes.size());
        if (size > 0)
            bytes = bytes.subspan(size);
        else if ((errno != EAGAIN && errno != EINTR) || wait_for(fd(), POLLOUT, patience) != POLLOUT)
            return false;
    }
    return true;
}

std::string_view to_words(Port::Kind kind) {
    switch (kind) {
    case Port::Kind::pty: break;
    case Port::Kind::usb: return "usb";
    case Port::Kind::uart: return "uart";
    }
    return "pty";
}

} // namespace jvs::os
