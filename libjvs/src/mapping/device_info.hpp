// Input devices as evdev describes them, without its headers.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>

namespace jvs::mapping {

/// Something that a device has or reports: BTN_SOUTH, ABS_X, EV_REL.
struct Code {
    enum class Type : std::uint8_t {
        key = 1, ///< These four have the kernel's numbers.
        relative = 2,
        absolute = 3,
        misc = 4,
        event_type = 0x80, ///< `number` is an EV_ constant.
        property,          ///< `number` is an INPUT_PROP_ constant.
        derived,           ///< Worked out here: see sight.hpp.
    };

    Type type = Type::key;
    std::uint16_t number = 0;

    bool operator==(const Code&) const = default;
    bool operator<(const Code& other) const noexcept {
        return type != other.type ? type < other.type : number < other.number;
    }
};

struct RawEvent {
    Code code;
    std::int32_t value = 0;
};

/// The counts at the two ends of an axis.
struct Travel {
    std::int32_t from = 0;
    std::int32_t to = 1;
};

/// One event node. A controller may have several.
struct DeviceInfo {
    std::string name;
    std::string id;     ///< Vendor and product: "046d:c24f".
    std::string serial; ///< Or a Bluetooth address. Often empty.
    std::string port;   ///< The physical path: "usb-0000:00:14.0-2/input0".
    std::set<Code> codes;
    std::map<Code, Travel> axes;

    [[nodiscard]] bool has(Code code) const { return codes.contains(code); }
};

} // namespace jvs::mapping
