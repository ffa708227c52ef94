#pragma once

#include "linux/sense.hpp"

namespace jvsd {

using namespace jvs;

/// An open port with its sense lines. The lines come after the port, so they are released first.
struct Line {
    std::unique_ptr<os::Port> port;
    os::Descriptor reader;                      ///< The port once more, for a BlockingRead; may be empty.
    std::unique_ptr<os::SenseOutput> sense;     ///< To the host; may be null.
    std::unique_ptr<os::SenseInput> downstream; ///< From real boards further on; may be null.
    Duration reply_gap{};
};

} // namespace jvsd
