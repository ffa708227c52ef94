// Telling from its first bytes what kind of file a capture is.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace jvs::capture {

/// How a text file spells its characters.
struct Encoding {
    std::string_view mark;            ///< Its byte-order mark, whether the file has one or not.
    std::string_view carriage_return; ///< Also gives the size of a code unit.
};

struct Form {
    enum class Kind : std::uint8_t { raw, text, pcap };

    Kind kind = Kind::raw;
    Encoding encoding;
};

/// recognise() looks no further than this.
inline constexpr std::size_t form_head_size = 4096;

/// pcap or pcapng, in either byte order.
[[nodiscard]] bool is_pcap(std::string_view head) noexcept;

/// Throws Error for an archive, which would otherwise pass for noise.
[[nodiscard]] Form recognise(std::string_view head);

} // namespace jvs::capture
