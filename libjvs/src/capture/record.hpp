// What every source of traffic yields, be it a port, a daemon or a file.
#pragma once

#include <jvs/link/frame.hpp>

#include <chrono>
#include <functional>

namespace jvs::capture {

/// Counted from 1970 where the source knows the date, and otherwise from an origin of its own.
using Time = std::chrono::microseconds;

/// Which way bytes passed the recorder. That may have been a host, a board or a bystander, so
/// this tells two talkers apart and does not say who they are.
enum class Side : std::uint8_t { unknown, received, sent };

struct Record {
    enum class Kind : std::uint8_t {
        bytes, ///< `bytes` were on the wire.
        loss,  ///< The recorder dropped `lost` bytes here.
        board, ///< The recorder knows that `node` has the ident in `bytes`.
    };

    Kind kind = Kind::bytes;
    Side side = Side::unknown;
    std::uint8_t node = 0;
    Bytes bytes;              ///< Borrowed for the length of the call that passes them.
    std::optional<Time> time; ///< Of the first byte.
    Time duration{};          ///< From then to the last.
    std::uint64_t lost = 0;
};

using RecordSink = std::function<void(const Record&)>;

} // namespace jvs::capture
