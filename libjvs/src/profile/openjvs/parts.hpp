// One converter for each folder. Each adds its files to `ours`.
#pragma once

#include "profile/openjvs/source.hpp"

namespace jvs::profile::openjvs {

/// The boards that are emulated, by their names in ios/. Empty is "not said", or "no second board".
struct Boards {
    std::string first;
    std::string second;

    /// Serves EMULATE and EMULATE_SECOND; returns false for any other statement.
    bool read(Statement& statement, std::span<const std::string> usable);
    /// What this says, and `others` where it says nothing.
    [[nodiscard]] Boards over(const Boards& others) const;

    bool operator==(const Boards&) const = default;
};

/// Returns the names of the boards that could be converted.
std::vector<std::string> convert_ios(const Source& source, Files& ours);

struct DeviceSettings {
    bool detect = true;
    double ir_scale = 1;
};

void convert_devices(const Source& source, const DeviceSettings& settings, Files& ours);

struct GameSettings {
    Flavour flavour;
    Boards boards;
    std::span<const std::string> usable_boards;
};

/// Returns each game's boards.
std::map<std::string, Boards> convert_games(const Source& source, const GameSettings& settings, Files& ours);

} // namespace jvs::profile::openjvs
