#pragma once

#include "capture/identities.hpp"

namespace jvsctl {

/// `decode --save-profile`: writes the one board among these that `nodes` allows to `file`, or
/// with "-" to standard output. Throws Error if there is none, or several.
void save_profile(std::vector<jvs::capture::Identities::Board> boards, const std::set<std::uint8_t>& nodes,
                  const std::string& capture_name, const std::string& file);

} // namespace jvsctl
