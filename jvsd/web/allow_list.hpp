#pragma once

#include "program/json.hpp"

namespace jvsd::web {

/// Throws Refusal unless a control request is one that the page makes, with no field that could name
/// a path. Requests and fields that are added to the daemon stay closed to the web until listed here.
void check_allowed(const jvs::Json& request);

} // namespace jvsd::web
