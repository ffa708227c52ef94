// How long evidence counts.
#pragma once

#include <jvs/link/bus.hpp>

namespace jvs::diagnosis {

/// Things that happen further apart than this do not add up to a fault.
inline constexpr Duration episode = std::chrono::seconds(10);
/// A host that fails often says no more, so its fault stands this long for someone to come and look.
inline constexpr Duration memory = std::chrono::minutes(1);

} // namespace jvs::diagnosis
