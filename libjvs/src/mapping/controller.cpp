#include "mapping/controller.hpp"

#include "text/text.hpp"

#include <algorithm>
#include <tuple>

namespace jvs::mapping {
namespace {

std::string folded(std::string_view text) {
    std::string result = text::lower(text);
    std::ranges::replace_if(
        result, [](char letter) { return std::string_view(" /()").find(letter) != std::string_view::npos; },
        '-');
    return result;
}

bool fits_any(const std::vector<std::string>& patterns, std::string_view text) {
    return patterns.empty() ||
           std::ranges::any_of(patterns, [&](const std::string& one) { return fits_pattern(one, text); });
}

bool fits(const Match& match, const DeviceInfo& device) {
    return fits_any(match.names, device.name) && fits_any(match.ids, device.id) &&
           fits_any(match.serials, device.serial) && fits_any(match.ports, device.port) &&
           match.capabilities.fit(device);
}

} // namespace

bool Capabilities::fit(const DeviceInfo& device) const {
    const auto present = [&](Code code) { return device.has(code); };
    return std::ranges::all_of(has, present) && std::ranges::none_of(lacks, present);
}

bool fits_pattern(std::string_view pattern, std::string_view text) {
    const std::vector<std::string> parts = text::split(folded(pattern), '*');
    const std::string subject = folded(text);
    if (parts.size() == 1)
        return subject == parts.front();
    if (!subject.starts_with(parts.front()))
        return false;
    std::size_t next = parts.front().size();
    for (const std::string& part : std::span(parts).subspan(1, parts.size() - 2)) {
        next = subject.find(part, next);
        if (next == std::string::npos)
            return false;
        next += part.size();
    }
    return std::string_view(subject).substr(next).ends_with(parts.back());
}

Choice choose_profile(std::span<const ControllerProfile> profiles, const DeviceInfo& device) {
    Choice choice;
    std::tuple<bool, bool, bool, std::size_t> best;
    for (const ControllerProfile& profile : profiles) {
        for (const Match& match : profile.matches) {
            const bool one_unit = !match.serials.empty() || !match.ports.empty();
            const bool one_model = !match.names.empty() || !match.ids.empty();
            const std::tuple rank{!profile.shipped, one_unit, one_model, match.capabilities.has.size()};
            if (fits(match, device) && (!choice.profile || rank > best)) {
                choice = {&profile, !profile.shipped && (one_unit || one_model)};
                best = rank;
            }
        }
    }
    return choice;
}

} // namespace jvs::mapping
