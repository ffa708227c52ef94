// The inside of a packet in our pcap files. It is a stored format: see docs/capture-files.md.
#pragma once

#include "capture/record.hpp"

#include <vector>

namespace jvs::capture {

/// LINKTYPE_WIRESHARK_UPPER_PDU, whose packets each name their protocol.
inline constexpr int pcap_link_type = 252;

/// Replaces `packet` with the record's bytes in a pcap file.
void encode_pcap_record(const Record& record, std::vector<std::uint8_t>& packet);

/// Whether decode_pcap_record knows a link type: ours, or one that holds bare wire bytes.
[[nodiscard]] bool is_readable_link_type(int link_type) noexcept;

/// The record borrows from `packet`. Nothing comes of a packet that is of another protocol, of a
/// kind that a later release added, or too short.
[[nodiscard]] std::optional<Record> decode_pcap_record(int link_type, Bytes packet, Time time) noexcept;

} // namespace jvs::capture
