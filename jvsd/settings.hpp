#pragma once

#include "jvsd/feature.hpp"
#include "profile/value.hpp"
#include "program/command_line.hpp"

#include <map>

namespace jvsd {

using namespace jvs;

/// Gathers the daemon's settings from its flags and its configuration file. Flags win.
class SettingsSource {
public:
    /// Adds a flag for each setting of the daemon and its features.
    void define(cli::Command command);

    /// One table of all that was given. It reads the file anew each time, and throws UsageError for
    /// a key that nothing declared.
    [[nodiscard]] profile::Value load() const;

private:
    struct Given {
        Setting setting;
        std::vector<std::string> values;
        bool is_set = false;
    };

    std::string config_file_;
    std::map<std::string, Given> flags_;
};

} // namespace jvsd
