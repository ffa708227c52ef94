#include <jvs/k573/master_calendar.hpp>

#include "protocol/konami_commands.hpp"
#include "text/text.hpp"

namespace jvs::k573 {
namespace {

struct Area {
    std::string_view name;
    std::uint8_t code;
};

// From MAME's k573mcal.cpp. Two codes have two names.
constexpr auto areas = std::to_array<Area>({
    {"JA", 0x00},
    {"UA", 0x01},
    {"EA", 0x02},
    {"AA", 0x04},
    {"KA", 0x05},
    {"JY", 0x06},
    {"AY", 0x06},
    {"JR", 0x07},
    {"JB", 0x08},
    {"UB", 0x09},
    {"EB", 0x0A},
    {"AB", 0x0C},
    {"KB", 0x0D},
    {"JZ", 0x0E},
    {"AZ", 0x0E},
    {"JS", 0x0F},
});

} // namespace

std::string area_name(std::uint8_t area) {
    const auto* found = std::ranges::find(areas, area, &Area::code);
    return found != areas.end() ? std::string(found->name) : text::hex(area);
}

std::optional<std::uint8_t> parse_area(std::string_view name) {
    for (const Area& area : areas)
        if (text::lower(area.name) == text::lower(name))
            return area.code;
    const auto code = text::parse_hex(name);
    if (code && code->size() == 1 && code->front() <= calendar_code::last_area)
        return code->front();
    return std::nullopt;
}

} // namespace jvs::k573
