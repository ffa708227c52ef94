// A controller file: which devices it is for, and what their keys and axes mean.
#pragma once

#include "mapping/device_info.hpp"
#include "mapping/follower.hpp"

#include <span>

namespace jvs::mapping {

struct Capabilities {
    std::vector<Code> has;
    std::vector<Code> lacks;

    [[nodiscard]] bool fit(const DeviceInfo& device) const;
};

/// A device must fit every part that is given, and one pattern of each list.
struct Match {
    std::vector<std::string> names;
    std::vector<std::string> ids;
    std::vector<std::string> serials;
    std::vector<std::string> ports;
    Capabilities capabilities;
};

struct ControllerLine {
    Code code;
    Control control = 0;
    std::optional<std::size_t> player; ///< In place of the controller's own.
    Shape shape;
    std::optional<Travel> travel; ///< In place of what the driver says.
    Capabilities only_if;
};

struct ControllerProfile {
    std::string name;
    std::string description;
    bool shipped = false;
    std::vector<Match> matches; ///< Any one will do.
    bool ignore = false;
    std::optional<bool> grab;
    std::optional<std::size_t> player; ///< From 0.
    /// It joins a player and does not use one up, like pedals or a mouse.
    bool companion = false;
    double ir_scale = 1;
    std::vector<ControllerLine> lines;
};

/// `*` stands for any text. Letter case does not count, and space, `/`, `(` and `)` are the same as `-`.
[[nodiscard]] bool fits_pattern(std::string_view pattern, std::string_view text);

struct Choice {
    const ControllerProfile* profile = nullptr;
    /// The user's own file asks for this device by more than its capabilities.
    bool asked_for = false;
};

/// The file for a device: a user's before a shipped one, then the most particular, then the first.
[[nodiscard]] Choice choose_profile(std::span<const ControllerProfile> profiles, const DeviceInfo& device);

} // namespace jvs::mapping
