#pragma once

#include "capture/diagnosis/finding.hpp"
#include "linux/port.hpp"

namespace jvsctl::doctor {

using namespace jvs;

/// Listens for `time`, and a little longer while the host is starting or its speed is in doubt.
/// It never writes to the port.
[[nodiscard]] diagnosis::Verdict listen(os::Port& port, Duration time);

} // namespace jvsctl::doctor
