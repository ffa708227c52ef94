// Opening ports that exist: real ones through libserialport, ptys (which it refuses) by hand.
#include "linux/port.hpp"

#include "linux/file_lock.hpp"
#include "linux/port_settings.hpp"
#include "linux/virtual_bus.hpp"

#include <fmt/core.h>
#include <libserialport.h>

#include <fcntl.h>
#include <grp.h>
#include <linux/major.h>
#include <linux/serial.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

namespace jvs::os {
namespace {

using Cause = PortError::Cause;

std::string access_advice(const Path& path) {
    struct stat info {};
    const group* owners = ::stat(path.c_str(), &info) == 0 ? ::getgrgid(info.st_gid) : nullptr;
    if (!owners || info.st_gid == 0 || (info.st_mode & S_IRGRP) == 0)
        return "run as its owner, or give yourself access with a udev rule";
    return fmt::format("run 'sudo usermod -aG {} $USER' and log in again", owners->gr_name);
}

[[noreturn]] void refuse(const Path& path, int code) {
    const std::string name = path.string();
    switch (code) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
        throw PortError(
            Cause::missing,
            fmt::format(
                "port {} does not exist; plug the adapter in, or see 'jvsctl ports' for the ones there are{}",
                name,
                name.starts_with("/dev/") ? ""
                                          : ", or start 'jvsd --port pty:" + name + "' for a virtual bus"));
    case EACCES:
    case EPERM:
        throw PortError(Cause::forbidden,
                        fmt::format("no permission to open port {}; {}", name, access_advice(path)));
    case EBUSY:
    case EWOULDBLOCK:
        throw PortError(Cause::busy, fmt::format("port {0} is busy: another program has it open; stop that "
                                                 "program ('jvsctl doctor --port {0}' names it)",
                                                 name));
    case ENOTTY:
        throw PortError(Cause::unusable,
                        fmt::format("{} is not a serial port; see 'jvsctl ports' for the ones "
                                    "there are",
                                    name));
    case EIO:
        throw PortError(Cause::unusable,
                        fmt::format("port {} has no UART behind it, or one that does not answer; "
                                    "see 'jvsctl ports' for the ones there are",
                                    name));
    default: throw PortError(Cause::unusable, SystemError("cannot open port " + name, code).what());
    }
}

[[noreturn]] void refuse_unserved(const Path& path) {
    throw PortError(
        Cause::missing,
        fmt::format("virtual bus {0} does not exist; start 'jvsd --port pty:{0}' first", path.string()));
}

bool has_pty_major(const struct stat& info) {
    const unsigned number = major(info.st_rdev);
    return number >= UNIX98_PTY_SLAVE_MAJOR && number < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}

/// A tty opened without libserialport. It gets no TIOCEXCL: on a pty that flag outlives a killed
/// process for as long as anyone holds the other end, and would lock its successor out.
class PlainPort final : public Port {
public:
    PlainPort(Kind kind, const Path& path, const Path& device)
        : Port(kind, device), fd_(::open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)) {
        if (!fd_ || ::isatty(fd_.get()) == 0 || !try_lock(fd_.get()))
            refuse(path, errno);
    }

    [[nodiscard]] int fd() const noexcept override { return fd_.get(); }

private:
    Descriptor fd_;
};

using SerialHandle = std::unique_ptr<sp_port, decltype(&sp_free_port)>;

class SerialPort final : public Port {
public:
    SerialPort(SerialHandle handle, const Path& path, const Path& device)
        : Port(sp_get_port_transport(handle.get()) == SP_TRANSPORT_USB ? Kind::usb : Kind::uart, device),
          handle_(std::move(handle)) {
        // sp_open rewrites the line settings before we could lock, which would upset a rightful owner.
        // The probe stays open meanwhile, so that DTR and RTS do not pulse.
        const Descriptor probe(::open(device.c_str(), O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
        int exclusive = 0;
        if (!probe || !try_lock(probe.get()))
            refuse(path, errno);
        if (::ioctl(probe.get(), TIOCGEXCL, &exclusive) == 0 && exclusive != 0) // it does not stop root
            refuse(path, EBUSY);
        unlock(probe.get());

        if (sp_open(handle_.get(), SP_MODE_READ_WRITE) != SP_OK)
            refuse(path, sp_last_error_code());
        sp_get_port_handle(handle_.get(), &fd_);
        if (!try_lock(fd_)) {
            sp_close(handle_.get());
            refuse(path, EBUSY);
        }
        ::fcntl(fd_, F_SETFD, FD_CLOEXEC);
        ::ioctl(fd_, TIOCEXCL);
    }

    ~SerialPort() override {
        ::ioctl(fd_, TIOCNXCL);
        sp_close(handle_.get());
    }

    [[nodiscard]] int fd() const noexcept override { return fd_; }

private:
    SerialHandle handle_;
    int fd_ = -1;
};

/// On an FTDI this sets the latency timer to 1 ms, and needs no privilege. Other drivers may refuse.
void request_low_latency(int fd) {
    serial_struct serial{};
    if (::ioctl(fd, TIOCGSERIAL, &serial) != 0)
        return;
    serial.flags |= ASYNC_LOW_LATENCY;
    ::ioctl(fd, TIOCSSERIAL, &serial);
}

std::unique_ptr<Port> open_device(const Path& path) {
    std::error_code error;
    const Path device = std::filesystem::canonical(path, error); // libserialport follows no symlink
    struct stat info {};
    if (error || ::stat(device.c_str(), &info) != 0)
        refuse(path, error ? error.value() : errno);
    if (!S_ISCHR(info.st_mode))
        refuse(path, ENOTTY);
    if (has_pty_major(info))
        return std::make_unique<PlainPort>(Port::Kind::pty, path, device);

    sp_port* found = nullptr;
    if (sp_get_port_by_name(device.c_str(), &found) != SP_OK) // no entry in sysfs, as in some containers
        return std::make_unique<PlainPort>(Port::Kind::uart, path, device);
    return std::make_unique<SerialPort>(SerialHandle(found, sp_free_port), path, device);
}

} // namespace

std::unique_ptr<Port> open_port(const std::string& name) {
    const Path path = port_path(name);
    std::error_code error;
    if (name.starts_with(virtual_port_prefix) && !std::filesystem::exists(path, error))
        refuse_unserved(path);
    std::unique_ptr<Port> port = open_device(path);
    // The link that a killed jvsd leaves soon points to somebody's terminal.
    if (std::filesystem::exists(virtual_bus_lock(path), error) && port->kind() == Port::Kind::pty &&
        !is_virtual_bus(port->fd()))
        refuse_unserved(path);
    make_raw(port->fd(), port->device());
    request_low_latency(port->fd());
    return port;
}

} // namespace jvs::os
