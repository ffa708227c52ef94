#pragma once

#include "linux/capture_reader.hpp"

namespace jvs::os {

/// read_capture for a file that is known to be pcap or pcapng.
void read_pcap(const ByteSource& source, const capture::Output& output);

} // namespace jvs::os
