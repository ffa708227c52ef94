// A verdict as `status` and `jvsctl doctor` give it.
#pragma once

#include "capture/diagnosis/finding.hpp"

namespace jvs::diagnosis {

/// nlohmann::json finds these by their arguments. As templates they spare this header its weight.
template <typename Json>
void to_json(Json& json, const Verdict& verdict) {
    json = {{"code", verdict.code},
            {"healthy", verdict.healthy},
            {"sentence", verdict.sentence},
            {"next_step", verdict.next_step}};
}

template <typename Json>
void from_json(const Json& json, Verdict& verdict) {
    verdict = {json.at("code"), json.at("healthy"), json.at("sentence"), json.at("next_step")};
}

} // namespace jvs::diagnosis
