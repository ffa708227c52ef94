#include "linux/gpio.hpp"

#include "linux/files.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

#include <fcntl.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>

namespace jvs::os {
namespace {

struct Chip {
    Path path;
    Descriptor fd;
    gpiochip_info info{};
};

/// Chips are numbered differently from one kernel to the next, so they are told apart by label.
std::vector<Chip> open_chips() {
    std::vector<Chip> chips;
    std::string forbidden;
    std::error_code error;
    for (const auto& entry : std::filesystem::directory_iterator("/dev", error)) {
        if (!entry.path().filename().string().starts_with("gpiochip"))
            continue;
        Chip chip{entry.path(), Descriptor(::open(entry.path().c_str(), O_RDWR | O_CLOEXEC))};
        if (chip.fd && ::ioctl(chip.fd.get(), GPIO_GET_CHIPINFO_IOCTL, &chip.info) == 0)
            chips.push_back(std::move(chip));
        else if (errno == EACCES)
            forbidden = entry.path();
    }
    if (chips.empty() && !forbidden.empty())
        throw Error("no permission to open " + forbidden +
                    "; join the group that owns it (gpio on a Raspberry Pi)");
    std::ranges::sort(chips, {}, &Chip::path);
    return chips;
}

bool is_named(const Chip& chip, const GpioName& name) {
    const std::string_view label = chip.info.label;
    if (!name.chip.empty())
        return name.chip == label || name.chip == chip.info.name || name.chip == chip.path;
    return !text::parse_integer(name.line) || label == "pinctrl-rp1" || label.starts_with("pinctrl-bcm2");
}

std::optional<std::uint32_t> find_line(const Chip& chip, const std::string& line) {
    const auto number = text::parse_integer(line);
    for (std::uint32_t offset = 0; offset < chip.info.lines; ++offset) {
        gpio_v2_line_info info{.offset = offset};
        if (number ? *number == offset
                   : ::ioctl(chip.fd.get(), GPIO_V2_GET_LINEINFO_IOCTL, &info) == 0 && line == info.name)
            return offset;
    }
    return std::nullopt;
}

Descriptor request_line(const Chip& chip, std::uint32_t offset, GpioLine::Mode mode, bool high) {
    gpio_v2_line_request request{.offsets = {offset}, .consumer = "libjvs", .num_lines = 1};
    request.config.flags = mode == GpioLine::Mode::input ? GPIO_V2_LINE_FLAG_INPUT : GPIO_V2_LINE_FLAG_OUTPUT;
    if (mode == GpioLine::Mode::open_drain)
        request.config.flags |= GPIO_V2_LINE_FLAG_OPEN_DRAIN;
    if (mode != GpioLine::Mode::input) {
        // Given with the request, so that the line never shows the wrong level.
        request.config.num_attrs = 1;
        request.config.attrs[0].attr.id = GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES;
        request.config.attrs[0].attr.values = high ? 1 : 0;
        request.config.attrs[0].mask = 1;
    }
    if (::ioctl(chip.fd.get(), GPIO_V2_GET_LINE_IOCTL, &request) != 0) {
        const int code = errno;
        const std::string what = fmt::format("GPIO line {} of {}", offset, chip.info.label);
        if (code == EBUSY)
            throw Error(what + " is in use; stop its user ('gpioinfo' names it) or choose another line");
        throw SystemError("cannot use " + what, code);
    }
    return Descriptor(request.fd);
}

} // namespace

GpioName GpioName::parse(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    GpioName name{"", std::string(text)};
    if (colon != std::string_view::npos)
        name = {std::string(text.substr(0, colon)), std::string(text.substr(colon + 1))};
    if (name.line.empty())
        throw UsageError("a GPIO line is CHIP:LINE or LINE, as in pinctrl-rp1:12 or GPIO12");
    return name;
}

GpioLine::GpioLine(const GpioName& name, Mode mode, bool high) {
    std::vector<std::string> seen;
    for (const Chip& chip : open_chips()) {
        if (const auto offset = is_named(chip, name) ? find_line(chip, name.line) : std::nullopt) {
            fd_ = request_line(chip, *offset, mode, high);
            return;
        }
        seen.push_back(fmt::format("{} ({} lines)", chip.info.label, chip.info.lines));
    }
    throw Error(
        fmt::format("there is no GPIO line {}{}; {}", name.line, name.chip.empty() ? "" : " on " + name.chip,
                    seen.empty() ? "this machine has no GPIO chip" : "the chips are " + text::join(seen)));
}

void GpioLine::set(bool high) noexcept {
    gpio_v2_line_values values{.bits = high ? 1U : 0U, .mask = 1};
    ::ioctl(fd_.get(), GPIO_V2_LINE_SET_VALUES_IOCTL, &values);
}

bool GpioLine::get() const noexcept {
    gpio_v2_line_values values{.bits = 0, .mask = 1};
    return ::ioctl(fd_.get(), GPIO_V2_LINE_GET_VALUES_IOCTL, &values) == 0 && values.bits != 0;
}

} // namespace jvs::os
