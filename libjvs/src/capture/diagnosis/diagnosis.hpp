#pragma once

#include "capture/diagnosis/host_watch.hpp"
#include "capture/diagnosis/line_watch.hpp"

namespace jvs::diagnosis {

/// Listens to a bus and says what state it is in. Listening and copying never allocate, so a
/// real-time thread may listen while another asks a copy.
class Diagnosis {
public:
    /// Takes all that is on the wire, requests and replies alike, in order.
    void hear(Bytes bytes, Duration time) noexcept;

    [[nodiscard]] Finding finding(Duration now) const;

private:
    void on_piece(Bytes piece, Duration time) noexcept;
    void on_good_frame(const Frame& frame, Duration time) noexcept;
    void on_bad_frame(const Frame& frame, Duration time) noexcept;

    Decoder decoder_;
    LineWatch line_;
    HostWatch host_;
    bool reply_due_ = false;
    bool heard_reply_ = false;
};

} // namespace jvs::diagnosis
