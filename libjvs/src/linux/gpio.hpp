#pragma once

#include "linux/descriptor.hpp"

#include <cstdint>

namespace jvs::os {

/// A line as users name it: `CHIP:LINE` or `LINE`. CHIP is a label (pinctrl-rp1), a device name or a
/// path; LINE is an offset or a line's name (GPIO12). A bare number means the Raspberry Pi's header.
struct GpioName {
    std::string chip;
    std::string line;

    /// Throws UsageError.
    static GpioName parse(std::string_view text);
};

/// One GPIO line, held through the kernel's v2 interface. Only the constructor allocates or throws.
class GpioLine {
public:
    enum class Mode : std::uint8_t { input, push_pull, open_drain };

    /// An output starts at `high`. Throws Error if the line is missing, forbidden or taken.
    GpioLine(const GpioName& name, Mode mode, bool high = false);

    /// High on an open-drain line lets it float.
    void set(bool high) noexcept;
    [[nodiscard]] bool get() const noexcept;

private:
    Descriptor fd_;
};

} // namespace jvs::os
