#include "linux/virtual_bus.hpp"

#include "linux/file_lock.hpp"
#include "linux/port_settings.hpp"

#include <fcntl.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace jvs::os {
namespace {

namespace fs = std::filesystem;

/// "JV" in the window's pixel width marks a virtual bus; the height is the level.
constexpr unsigned short marker = 0x4A56;

winsize window_of(int fd) noexcept {
    winsize window{};
    ::ioctl(fd, TIOCGWINSZ, &window);
    return window;
}

/// Replaces the link that a killed daemon left, and nothing else.
void make_link(const Path& device, const Path& link) {
    std::error_code error;
    if (fs::read_symlink(link, error).parent_path() == device.parent_path())
        fs::remove(link, error);
    fs::create_symlink(device, link, error);
    if (error == std::errc::file_exists)
        throw PortError(PortError::Cause::unusable,
                        link.string() + " exists and is not a virtual bus; choose another path after pty:");
    if (error)
        throw SystemError("cannot link the virtual bus at " + link.string(), error.value());
}

class VirtualBus final : public Port {
public:
    VirtualBus(Descriptor near, const Path& device, Path link)
        : Port(Kind::pty, device),
          lock_(virtual_bus_lock(link),
                "virtual bus " + link.string() +
                    " is busy: another jvsd serves it; stop that one or choose another path"),
          near_(std::move(near)), far_(::open(device.c_str(), O_RDWR | O_NOCTTY | O_CLOEXEC)),
          link_(std::move(link)) {
        make_raw(far_.get(), device);
        write_virtual_sense(near_.get(), Sense::unaddressed);
        make_link(device, link_);
    }

    ~VirtualBus() override { ::unlink(link_.c_str()); }

    [[nodiscard]] int fd() const noexcept override { return near_.get(); }
    /// A pty's near end cannot be opened again.
    [[nodiscard]] Descriptor open_reader() const noexcept override { return {}; }

private:
    LockFile lock_;
    Descriptor near_;
    Descriptor far_; // held so that the bus does not hang up between hosts
    Path link_;
};

} // namespace

std::unique_ptr<Port> create_virtual_bus(const Path& link) {
    Descriptor near(::posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC));
    std::array<char, 64> name{};
    if (!near || ::grantpt(near.get()) != 0 || ::unlockpt(near.get()) != 0 ||
        ::ptsname_r(near.get(), name.data(), name.size()) != 0)
        throw SystemError("cannot make a pty");
    return std::make_unique<VirtualBus>(std::move(near), name.data(), fs::absolute(link));
}

Path virtual_bus_lock(const Path& link) {
    return link.string() + ".lock";
}

void write_virtual_sense(int fd, Sense sense) noexcept {
    const winsize window{0, 0, marker, static_cast<unsigned short>(sense)};
    ::ioctl(fd, TIOCSWINSZ, &window);
}

Sense read_virtual_sense(int fd) noexcept {
    const winsize window = window_of(fd);
    const bool valid = window.ws_xpixel == marker && window.ws_ypixel <= static_cast<int>(Sense::addressed);
    return valid ? static_cast<Sense>(window.ws_ypixel) : Sense::absent;
}

bool is_virtual_bus(int fd) noexcept {
    return window_of(fd).ws_xpixel == marker;
}

} // namespace jvs::os
