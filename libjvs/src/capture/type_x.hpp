// A Taito Type X game sends requests to node 00, where every reply goes too.
#pragma once

#include <jvs/link/frame.hpp>

namespace jvs::capture {

/// How much a frame for node 00, taken by itself, looks like such a request.
enum class TypeX : std::uint8_t {
    no,
    possibly, ///< It reads as well as a reply.
    probably, ///< It reads as a reply too, but ends as the games' polls do.
    surely,   ///< No reply begins like this.
};

[[nodiscard]] TypeX looks_like_type_x(Bytes payload) noexcept;

} // namespace jvs::capture
