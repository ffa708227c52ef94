// The ledger as jvsctl prints it and the control socket sends it.
#pragma once

#include "program/json.hpp"
#include "storage/ledger.hpp"

namespace jvs::storage {

/// What is not known is null.
[[nodiscard]] Json to_json(const std::vector<LedgerEntry>& entries);
[[nodiscard]] std::string to_csv(const std::vector<LedgerEntry>& entries);

/// "41-6379", as a cabinet shows it; "none" if no serial was taken.
[[nodiscard]] std::string serial_text(const LedgerEntry& entry);

} // namespace jvs::storage
