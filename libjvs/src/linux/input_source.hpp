#pragma once

#include "linux/files.hpp"
#include "mapping/device_info.hpp"

#include <functional>
#include <memory>
#include <vector>

namespace jvs::os {

/// Something that reports keys and axes. It never waits for its device.
class InputSource {
public:
    /// Takes the events up to one SYN_REPORT, and may change them.
    using OnFrame = std::function<void(std::vector<mapping::RawEvent>& frame)>;

    InputSource() = default;
    InputSource(const InputSource&) = delete;
    InputSource& operator=(const InputSource&) = delete;
    virtual ~InputSource() = default;

    [[nodiscard]] virtual int fd() const noexcept = 0;
    [[nodiscard]] virtual const mapping::DeviceInfo& info() const noexcept = 0;
    /// Where its keys and axes stood when it was opened, as far as is known.
    [[nodiscard]] virtual std::vector<mapping::RawEvent> first_state() const { return {}; }

    /// Passes on what has come. Returns false once the device is gone.
    [[nodiscard]] virtual bool read(const OnFrame& on_frame) = 0;

    /// Keeps its events from other programs, or stops doing so. Returns whether it is now held.
    virtual bool grab(bool /*wanted*/) { return false; }
    [[nodiscard]] virtual bool can_rumble() const noexcept { return false; }
    /// From 0, which stops it, to 1.
    virtual void rumble(double /*strength*/) {}
};

/// An event node in /dev/input. Throws SystemError.
[[nodiscard]] std::unique_ptr<InputSource> open_event_device(const Path& path);

/// The port of every named pipe.
inline constexpr const char* pipe_port = "pipe";

/// A named pipe that carries `struct input_event`s. It has every key and axis, and is gone when its
/// last writer closes it. Throws SystemError.
[[nodiscard]] std::unique_ptr<InputSource> open_event_pipe(const Path& path);

} // namespace jvs::os
