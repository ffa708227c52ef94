// The ledger as jvsctl prints it and the control socket sends it.
#pragma once

#include "program/json.hpp"
#include "storage/ledger.hpp"

namespace jvs {

/// What is not known is null.
[[nodiscard]] Json ledger_json(const std::vector<storage::LedgerEntry>& entries);
[[nodiscard]] std::string ledger_csv(const std::vector<storage::LedgerEntry>& entries);

/// "41-6379", as a cabinet shows it; "none" if no serial was taken.
[[nodiscard]] std::string serial_text(const storage::LedgerEntry& entry);

} // namespace jvs
