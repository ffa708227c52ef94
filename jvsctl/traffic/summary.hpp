#pragma once

#include "capture/statistics.hpp"

namespace jvsctl {

/// `decode --stats`, for people and as one JSON object.
void print_summary(const jvs::capture::Statistics& statistics);
void print_summary_json(const jvs::capture::Statistics& statistics);

} // namespace jvsctl
