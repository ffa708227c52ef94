#include "linux/input_source.hpp"

#include "linux/input_codes.hpp"
#include "mapping/sight.hpp"

#include <array>
#include <cstring>

#include <fcntl.h>
#include <linux/input.h>
#include <unistd.h>

namespace jvs::os {
namespace {

using mapping::Code;

/// A writer that never sends SYN_REPORT must not fill our memory.
constexpr std::size_t longest_frame = 256;

/// As on an Xbox 360 pad.
mapping::Travel travel_of(int axis) {
    if (axis == ABS_Z || axis == ABS_RZ || axis == ABS_GAS || axis == ABS_BRAKE)
        return {0, 255};
    if (axis >= ABS_HAT0X && axis <= ABS_HAT3Y)
        return {-1, 1};
    return {-32768, 32767};
}

class EventPipe final : public InputSource {
public:
    explicit EventPipe(const Path& path)
        : fd_(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)), info_{.name = path.filename(),
                                                                              .port = pipe_port} {
        if (!fd_)
            throw SystemError("cannot open " + path.string());
        for (const Code code : kernel_codes()) {
            if (code.type != Code::Type::event_type && code.type != Code::Type::property)
                info_.codes.insert(code);
            if (code.type == Code::Type::absolute)
                info_.axes[code] = travel_of(code.number);
        }
        mapping::add_derived_codes(info_);
    }

    [[nodiscard]] int fd() const noexcept override { return fd_.get(); }
    [[nodiscard]] const mapping::DeviceInfo& info() const noexcept override { return info_; }

    bool read(const OnFrame& on_frame) override {
        const ssize_t count = ::read(fd_.get(), bytes_.data() + size_, bytes_.size() - size_);
        if (count <= 0)
            return count < 0 && (errno == EAGAIN || errno == EINTR);
        size_ += static_cast<std::size_t>(count);

        std::size_t used = 0;
        for (input_event event{}; size_ - used >= sizeof event; used += sizeof event) {
            std::memcpy(&event, bytes_.data() + used, sizeof event);
            if (event.type >= EV_KEY && event.type <= EV_MSC && event.code <= KEY_MAX)
                frame_.push_back({{static_cast<Code::Type>(event.type), event.code}, event.value});
            if ((event.type == EV_SYN && event.code == SYN_REPORT) || frame_.size() == longest_frame) {
                on_frame(frame_);
                frame_.clear();
            }
        }
        size_ -= used;
        std::memmove(bytes_.data(), bytes_.data() + used, size_);
        return true;
    }

private:
    Descriptor fd_;
    mapping::DeviceInfo info_;
    std::array<char, 64 * sizeof(input_event)> bytes_{};
    std::size_t size_ = 0;
    std::vector<mapping::RawEvent> frame_;
};

} // namespace

std::unique_ptr<InputSource> open_event_pipe(const Path& path) {
    return std::make_unique<EventPipe>(path);
}

} // namespace jvs::os
