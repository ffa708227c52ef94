#include "jvsd/feature.hpp"

#include <algorithm>

namespace jvsd {
namespace {

std::vector<const Feature*>& registry() {
    static std::vector<const Feature*> all;
    return all;
}

} // namespace

Feature::Feature(std::string feature_name, std::vector<Setting> feature_settings, Start start_feature)
    : name(std::move(feature_name)), settings(std::move(feature_settings)), start(std::move(start_feature)) {
    registry().insert(std::ranges::upper_bound(registry(), name, {}, &Feature::name), this);
}

const std::vector<const Feature*>& features() {
    return registry();
}

} // namespace jvsd
