#include "linux/uinput.hpp"

#include <libevdev/libevdev-uinput.h>

#include <fcntl.h>
#include <linux/uinput.h>
#include <sys/ioctl.h>

namespace jvs::os {
namespace {

Descriptor open_uinput() {
    Descriptor fd(::open("/dev/uinput", O_RDWR | O_CLOEXEC));
    if (fd)
        return fd;
    if (errno == ENOENT || errno == ENODEV)
        throw Error("there is no /dev/uinput to make gamepads with; run 'sudo modprobe uinput'");
    if (errno == EACCES || errno == EPERM)
        throw Error("no permission to open /dev/uinput; install the udev rules of libjvs and join the group "
                    "input, or run as root");
    throw SystemError("cannot open /dev/uinput");
}

} // namespace

void UinputDevice::require_access() {
    open_uinput();
}

UinputDevice::UinputDevice(const std::string& name, const std::string& physical_path,
                           const std::vector<Control>& controls)
    : fd_(open_uinput()), device_(nullptr, libevdev_uinput_destroy) {
    const std::unique_ptr<libevdev, decltype(&libevdev_free)> model(libevdev_new(), libevdev_free);
    if (!model)
        throw std::bad_alloc();
    libevdev_set_name(model.get(), name.c_str());
    libevdev_set_id_bustype(model.get(), BUS_VIRTUAL);
    const input_absinfo axis{.value = (axis_limit + 1) / 2, .maximum = axis_limit};
    for (const Control& control : controls)
        libevdev_enable_event_code(model.get(), control.type, control.code,
                                   control.type == EV_ABS ? &axis : nullptr);

    libevdev_uinput* device = nullptr;
    // libevdev does not pass the physical path on.
    const int result = ::ioctl(fd_.get(), UI_SET_PHYS, physical_path.c_str()) == 0
                           ? libevdev_uinput_create_from_device(model.get(), fd_.get(), &device)
                           : -errno;
    if (result != 0)
        throw SystemError("cannot make the input device " + name, -result);
    device_.reset(device);
}

void UinputDevice::set(Control control, int value) noexcept {
    libevdev_uinput_write_event(device_.get(), control.type, control.code, value);
    unflushed_ = true;
}

void UinputDevice::flush() noexcept {
    if (std::exchange(unflushed_, false))
        libevdev_uinput_write_event(device_.get(), EV_SYN, SYN_REPORT, 0);
}

} // namespace jvs::os
