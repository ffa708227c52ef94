// Finding profiles: the shipped ones by name, any other by its path.
#pragma once

#include "profile/value.hpp"

namespace jvs::profile {

/// share/jvs, found from the running program's own path.
[[nodiscard]] std::filesystem::path data_folder();

/// The names in one folder of the shipped profiles ("boards", "games", "controllers"), sorted.
[[nodiscard]] std::vector<std::string> shipped_names(std::string_view category);

/// The file that a setting names: a shipped profile, or else a path, which may lack `.toml` and have
/// its last part in another letter case. `others` are names that the caller handles itself, for the message.
[[nodiscard]] std::filesystem::path find_profile(std::string_view category, const Value& name,
                                                 const std::vector<std::string>& others = {});

} // namespace jvs::profile
