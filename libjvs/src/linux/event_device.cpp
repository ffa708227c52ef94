#include "linux/input_source.hpp"

#include "linux/input_codes.hpp"
#include "mapping/sight.hpp"

#include <fmt/core.h>
#include <libevdev/libevdev.h>

#include <fstream>

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

namespace jvs::os {
namespace {

using mapping::Code;
using mapping::RawEvent;

bool has_code(const libevdev* device, Code code) {
    switch (code.type) {
    case Code::Type::event_type: return libevdev_has_event_type(device, code.number) != 0;
    case Code::Type::property: return libevdev_has_property(device, code.number) != 0;
    default: return libevdev_has_event_code(device, static_cast<unsigned>(code.type), code.number) != 0;
    }
}

/// hid-wiimote gives its nodes no address, but the HID device above them has it.
std::string hid_serial(int fd) {
    struct stat node {};
    if (::fstat(fd, &node) != 0)
        return "";
    const Path uevent =
        fmt::format("/sys/dev/char/{}:{}/device/device/uevent", major(node.st_rdev), minor(node.st_rdev));
    constexpr std::string_view key = "HID_UNIQ=";
    std::ifstream lines(uevent);
    for (std::string line; std::getline(lines, line);)
        if (line.starts_with(key))
            return line.substr(key.size());
    return "";
}

mapping::DeviceInfo describe(const libevdev* device) {
    const auto text_of = [](const char* text) { return std::string(text ? text : ""); };
    mapping::DeviceInfo info{
        .name = text_of(libevdev_get_name(device)),
        .id = fmt::format("{:04x}:{:04x}", libevdev_get_id_vendor(device), libevdev_get_id_product(device)),
        .serial = text_of(libevdev_get_uniq(device)),
        .port = text_of(libevdev_get_phys(device))};
    if (info.serial.empty())
        info.serial = hid_serial(libevdev_get_fd(device));
    for (const Code code : kernel_codes()) {
        if (!has_code(device, code))
            continue;
        info.codes.insert(code);
        if (code.type == Code::Type::absolute)
            info.axes[code] = {libevdev_get_abs_minimum(device, code.number),
                               libevdev_get_abs_maximum(device, code.number)};
    }
    mapping::add_derived_codes(info);
    return info;
}

class EventDevice final : public InputSource {
public:
    explicit EventDevice(const Path& path) {
        // Writing is only for rumble.
        for (const int access : {O_RDWR, O_RDONLY}) {
            writable_ = access == O_RDWR;
            if ((fd_ = Descriptor(::open(path.c_str(), access | O_NONBLOCK | O_NOCTTY | O_CLOEXEC))))
                break;
        }
        if (!fd_)
            throw SystemError("cannot open " + path.string());
        libevdev* device = nullptr;
        if (const int result = libevdev_new_from_fd(fd_.get(), &device); result < 0)
            throw SystemError(path.string() + " is not an event device", -result);
        device_.reset(device);
        info_ = describe(device);
    }

    [[nodiscard]] int fd() const noexcept override { return fd_.get(); }
    [[nodiscard]] const mapping::DeviceInfo& info() const noexcept override { return info_; }

    /// An axis reads 0 until its first report, which would look like a stick held in a corner.
    [[nodiscard]] std::vector<RawEvent> first_state() const override {
        std::vector<RawEvent> state;
        for (const Code code : info_.codes)
            if (code.type == Code::Type::key || code.type == Code::Type::absolute)
                if (const int value = libevdev_get_event_value(device_.get(),
                                                               static_cast<unsigned>(code.type), code.number))
                    state.push_back({code, value});
        return state;
    }

    /// When the kernel's buffer has overflowed, libevdev makes up the events that lead from the last
    /// state that it gave us to the device's true one.
    bool read(const OnFrame& on_frame) override {
        for (bool syncing = false;;) {
            input_event event{};
            const int result = libevdev_next_event(
                device_.get(), syncing ? LIBEVDEV_READ_FLAG_SYNC : LIBEVDEV_READ_FLAG_NORMAL, &event);
            if (result == -EAGAIN && std::exchange(syncing, false))
                continue;
            if (result < 0)
                return result == -EAGAIN || result == -EINTR;
            syncing = result == LIBEVDEV_READ_STATUS_SYNC;
            // libevdev has counted the events before a SYN_DROPPED into its state, so they are kept.
            if (event.type == EV_SYN && event.code == SYN_REPORT) {
                on_frame(frame_);
                frame_.clear();
            } else if (event.type >= EV_KEY && event.type <= EV_MSC) {
                frame_.push_back({{static_cast<Code::Type>(event.type), event.code}, event.value});
            }
        }
    }

    bool grab(bool wanted) override {
        return libevdev_grab(device_.get(), wanted ? LIBEVDEV_GRAB : LIBEVDEV_UNGRAB) == 0 && wanted;
    }

    [[nodiscard]] bool can_rumble() const noexcept override {
        return writable_ && libevdev_has_event_code(device_.get(), EV_FF, FF_RUMBLE) != 0;
    }

    /// The kernel stops an effect when its descriptor is closed, so not even a crash leaves it on.
    void rumble(double strength) override {
        if (!can_rumble())
            return;
        const auto magnitude = static_cast<std::uint16_t>(strength * 0xFFFF);
        if (magnitude != 0) {
            ff_effect effect{.type = FF_RUMBLE, .id = effect_}; // with no length, it lasts until stopped
            effect.u.rumble = {magnitude, magnitude};
            if (::ioctl(fd_.get(), EVIOCSFF, &effect) == 0)
                effect_ = effect.id;
        }
        if (effect_ >= 0) {
            input_event play{};
            play.type = EV_FF;
            play.code = static_cast<std::uint16_t>(effect_);
            play.value = magnitude != 0 ? 1 : 0;
            std::ignore = ::write(fd_.get(), &play, sizeof play); // read() finds out if it is gone
        }
    }

private:
    Descriptor fd_;
    bool writable_ = false;
    std::unique_ptr<libevdev, decltype(&libevdev_free)> device_{nullptr, libevdev_free};
    mapping::DeviceInfo info_;
    std::vector<RawEvent> frame_;
    std::int16_t effect_ = -1;
};

} // namespace

std::unique_ptr<InputSource> open_event_device(const Path& path) {
    return std::make_unique<EventDevice>(path);
}

} // namespace jvs::os
