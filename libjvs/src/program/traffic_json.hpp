#pragma once

#include "capture/line.hpp"
#include "program/json.hpp"

namespace jvs {

/// A frame as `jvsctl decode --json` and the daemon's `traffic` stream give it.
[[nodiscard]] Json frame_json(const capture::Line& line);

} // namespace jvs
