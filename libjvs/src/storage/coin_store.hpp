#pragma once

#include "linux/file_lock.hpp"
#include "storage/database.hpp"

#include <map>

namespace jvs::storage {

/// The coin and payout counts of the boards of one profile on one port. Several daemons may share the file.
class CoinStore {
public:
    /// By input name: "coin1", "hopper2".
    using Counts = std::map<std::string, std::uint32_t>;

    /// `ordinal` tells boards of the same profile in one chain apart. Throws Error.
    CoinStore(const os::Path& state_folder, const std::string& port, const std::string& profile,
              std::size_t ordinal);

    [[nodiscard]] Counts load();
    /// It spares the disk, often an SD card, counts that it has just stored.
    void store(const Counts& counts);

private:
    Database database_;
    std::optional<os::LockFile> lock_;
    std::int64_t board_ = 0;
    Counts stored_;
};

} // namespace jvs::storage
