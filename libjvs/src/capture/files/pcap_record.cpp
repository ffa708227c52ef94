#include "capture/files/pcap_record.hpp"

#include "text/text.hpp"

#include <jvs/protocol/cursor.hpp>

namespace jvs::capture {
namespace {

constexpr int first_user_link_type = 147;
constexpr int last_user_link_type = 162;

// The link type's own header is a list of tags, each with a length and a value.
constexpr std::uint16_t end_tag = 0;
constexpr std::uint16_t protocol_tag = 12;
constexpr std::string_view protocol{"jvs\0", 4};

// These numbers are stored, so they are spelled out here and not taken from the enumerations.
enum StoredKind : std::uint8_t { stored_bytes = 0, stored_loss = 1, stored_board = 2 };
enum StoredFlag : std::uint8_t { was_received = 0x01, was_sent = 0x02, has_no_time = 0x04 };

/// Takes the tags off the front, and returns whether they name our protocol.
bool take_tags(Reader& in) {
    bool ours = false;
    for (;;) {
        const std::uint16_t tag = in.u16();
        const std::string_view value = text::as_text(in.take(in.u16()));
        if (tag == end_tag)
            return ours;
        if (tag == protocol_tag)
            ours = value.substr(0, value.find('\0')) == protocol.substr(0, 3);
    }
}

} // namespace

void encode_pcap_record(const Record& record, std::vector<std::uint8_t>& packet) {
    std::array<std::uint8_t, 32> buffer;
    Writer out(buffer);
    out.u16(protocol_tag);
    out.u16(static_cast<std::uint32_t>(protocol.size()));
    out.put(text::as_bytes(protocol));
    out.u16(end_tag);
    out.u16(0);

    const auto begin = [&](StoredKind kind) {
        out.u8(kind);
        out.u8((record.side == Side::received ? was_received : 0) |
               (record.side == Side::sent ? was_sent : 0) | (record.time ? 0 : has_no_time));
    };
    switch (record.kind) {
    case Record::Kind::bytes:
        begin(stored_bytes);
        out.u32(static_cast<std::uint32_t>(std::clamp<Time::rep>(record.duration.count(), 0, 0xFFFFFFFF)));
        break;
    case Record::Kind::loss:
        begin(stored_loss);
        out.u32(static_cast<std::uint32_t>(record.lost >> 32U));
        out.u32(static_cast<std::uint32_t>(record.lost));
        break;
    case Record::Kind::board:
        begin(stored_board);
        out.u8(record.node);
        break;
    }
    packet.assign(out.written().begin(), out.written().end());
    packet.insert(packet.end(), record.bytes.begin(), record.bytes.end());
}

bool is_readable_link_type(int link_type) noexcept {
    return link_type == pcap_link_type ||
           (link_type >= first_user_link_type && link_type <= last_user_link_type);
}

std::optional<Record> decode_pcap_record(int link_type, Bytes packet, Time time) noexcept {
    if (link_type != pcap_link_type)
        return Record{.bytes = packet, .time = time};
    Reader in(packet);
    if (!take_tags(in))
        return std::nullopt;

    const std::size_t size = in.rest().size();
    const std::uint8_t kind = in.u8();
    const std::uint8_t flags = in.u8();
    Record record;
    if ((flags & (was_received | was_sent)) != 0)
        record.side = (flags & was_sent) != 0 ? Side::sent : Side::received;
    if ((flags & has_no_time) == 0)
        record.time = time;

    if (kind == stored_bytes && size >= 6) {
        record.duration = Time(in.u32());
        record.bytes = in.rest();
    } else if (kind == stored_loss && size >= 10) {
        record.kind = Record::Kind::loss;
        record.lost = std::uint64_t{in.u32()} << 32U;
        record.lost |= in.u32();
    } else if (kind == stored_board && size >= 3) {
        record.kind = Record::Kind::board;
        record.node = in.u8();
        record.bytes = in.take(max_payload);
    } else {
        return std::nullopt;
    }
    return record;
}

} // namespace jvs::capture
