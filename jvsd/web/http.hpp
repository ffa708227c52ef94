// The routes. This is all that the daemon sees of httplib, which takes long to compile.
#pragma once

#include "jvsd/web/guard.hpp"
#include "jvsd/web/relay.hpp"

namespace jvsd::web {

/// Room for any card file, in hex.
inline constexpr std::size_t max_body_size = 512 << 10;

/// Answers a connection's requests until it ends, stalls or is refused.
void serve_http(Peer& peer, const Guard& guard, Relay& relay);

} // namespace jvsd::web
