#pragma once

#include "linux/files.hpp"

namespace jvs::storage {

inline constexpr std::size_t kept_backups = 10;

/// Keeps a copy of a card's file in that card's own folder under `root`, and drops the oldest beyond
/// kept_backups. A copy that equals the newest is not made again. Returns the copy's path.
os::Path back_up_card(const os::Path& root, const os::Path& card, std::string_view contents);

} // namespace jvs::storage
