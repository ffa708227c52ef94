// The ledger as jvsctl prints it and the control socket sends it.
#pragma once

#include "program/json.hpp"
#include "storage/ledger.hpp"

namespace jvs {

/// What is not known is null.
[[nodiscard]] Json entry_json(const storage::LedgerEntry& entry);

inline constexpr std::string_view ledger_heading =
    "time,area,main,sub,trace_id,cartridge_serial,io_serial,finished,record\n";
[[nodiscard]] std::string csv_rows(const std::vector<storage::LedgerEntry>& entries);

/// "41-6379", as a cabinet shows it; "none" if no serial was taken.
[[nodiscard]] std::string serial_text(const storage::LedgerEntry& entry);

} // namespace jvs
