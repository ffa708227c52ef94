// All that the user's settings and files say about controllers, read and checked in one go, so
// that a reload either has a whole new mapping or leaves the old one.
#pragma once

#include "jvsd/feature.hpp"
#include "linux/files.hpp"
#include "mapping/controller.hpp"
#include "mapping/layout.hpp"
#include "profile/value.hpp"

namespace jvsd {

using namespace jvs;

/// Which devices to take, and how to read them.
struct ControllerSetup {
    enum class Detect : std::uint8_t { automatic, all, files, none };

    Detect detect = Detect::automatic;
    std::vector<os::Path> inputs;
    bool grab = false;
    std::vector<double> dead_zones; ///< For each player, as far as it goes.
    std::vector<mapping::ControllerProfile> profiles;
};

[[nodiscard]] std::vector<Setting> input_settings();

/// These throw UsageError, or Error if a file or a GPIO line cannot be read.
[[nodiscard]] ControllerSetup read_controller_setup(const profile::Value& settings);
/// The layout that the settings or the rotary switch name, if any.
[[nodiscard]] std::optional<profile::Value> configured_layout(const profile::Value& settings);

/// The shipped layout that suits these boards.
[[nodiscard]] profile::Value default_layout(std::span<const mapping::Board> boards);

} // namespace jvsd
