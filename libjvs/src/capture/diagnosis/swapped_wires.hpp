#pragma once

#include <jvs/link/frame.hpp>

namespace jvs::diagnosis {

/// Whether bytes that make no frames are what a UART receives from a JVS bus whose wires are swapped.
[[nodiscard]] bool looks_swapped(Bytes noise);

} // namespace jvs::diagnosis
