// The Master Calendar's ledger: which serials are spent, and which cartridge got what.
#pragma once

#include "linux/file_lock.hpp"
#include "storage/database.hpp"

#include <jvs/k573/master_calendar.hpp>

namespace jvs::storage {

/// One provisioning. A text is empty where the game did not get that far.
struct LedgerEntry {
    std::string time;
    std::string area;
    std::int64_t main = 0;
    std::optional<std::int64_t> sub;
    std::string trace_id;
    std::string record; ///< Straight from the bus.
    std::string cartridge_serial;
    std::string io_serial;
    bool finished = false;
};

[[nodiscard]] LedgerEntry to_entry(const k573::Provisioning& provisioning, std::chrono::sys_seconds time);

[[nodiscard]] os::Path ledger_path(const os::Path& state_folder);

/// The newest `limit` entries, oldest first; none if there is no ledger. A daemon may be writing meanwhile.
[[nodiscard]] std::vector<LedgerEntry> read_ledger(const os::Path& state_folder, std::int64_t limit);

/// Passes on every entry, oldest first, a page at a time. An empty ledger has one empty page.
void read_whole_ledger(const os::Path& state_folder,
                       const std::function<void(const std::vector<LedgerEntry>&)>& on_page);

/// The right to give out the serials of one main ID.
class Ledger {
public:
    /// Throws Error if another calendar has that right.
    Ledger(const os::Path& state_folder, std::uint32_t main);

    /// The lowest sub ID that no cartridge can have; nothing if this main ID is new.
    [[nodiscard]] std::optional<std::uint32_t> first_unspent();

    /// An entry, and its row once it has one.
    struct Line {
        LedgerEntry entry;
        std::optional<std::int64_t> row;
    };

    /// Stores that number and adds or rewrites the lines, all or nothing.
    void commit(std::uint32_t first_unspent, std::span<Line> lines);

private:
    std::uint32_t main_;
    Database database_;
    os::LockFile lock_;
};

} // namespace jvs::storage
