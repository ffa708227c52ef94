// A feature is a part of the daemon that the bus can do without. Each lives in a file or folder of
// its own, declares its settings and registers itself, so adding one touches nothing else.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace jvsd {

class Daemon;

/// A flag of jvsd, and the key of the same name in its configuration file.
struct Setting {
    std::string name;
    std::string value_name; ///< PORT, FILE; empty for a switch.
    std::string help;
    bool repeats = false; ///< Its value is then an array.
};

/// A running feature. It is made before the port is opened, and destroyed after the port is closed.
class Service {
public:
    Service() = default;
    Service(const Service&) = delete;
    Service& operator=(const Service&) = delete;
    virtual ~Service() = default;
};

/// Define one at namespace scope.
struct Feature {
    /// Returns null if the feature has nothing to do. Throws if its settings are wrong.
    using Start = std::function<std::unique_ptr<Service>(Daemon&)>;

    Feature(std::string feature_name, std::vector<Setting> feature_settings, Start start_feature);

    std::string name;
    std::vector<Setting> settings;
    Start start;
};

/// The Start of a feature that always runs.
template <typename Kind>
std::unique_ptr<Service> start_service(Daemon& daemon) {
    return std::make_unique<Kind>(daemon);
}

/// In the order of their names.
[[nodiscard]] const std::vector<const Feature*>& features();

} // namespace jvsd
