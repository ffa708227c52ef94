#include "program/ledger_listing.hpp"

#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace jvs {

Json entry_json(const storage::LedgerEntry& entry) {
    const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
    return {{"time", entry.time},
            {"area", entry.area},
            {"main", entry.main},
            {"sub", entry.sub ? Json(*entry.sub) : Json()},
            {"trace_id", or_null(entry.trace_id)},
            {"cartridge_serial", or_null(entry.cartridge_serial)},
            {"io_serial", or_null(entry.io_serial)},
            {"finished", entry.finished},
            {"record", or_null(entry.record)}};
}

std::string csv_rows(const std::vector<storage::LedgerEntry>& entries) {
    std::string csv;
    for (const storage::LedgerEntry& entry : entries) {
        std::vector<std::string> fields{entry.time,
                                        entry.area,
                                        std::to_string(entry.main),
                                        entry.sub ? std::to_string(*entry.sub) : "",
                                        entry.trace_id,
                                        entry.cartridge_serial,
                                        entry.io_serial,
                                        entry.finished ? "yes" : "no",
                                        entry.record};
        std::ranges::transform(fields, fields.begin(), text::csv_field);
        csv += text::join(fields, ",") + '\n';
    }
    return csv;
}

std::string serial_text(const storage::LedgerEntry& entry) {
    return entry.sub ? fmt::format("{:02}-{:04}", entry.main, *entry.sub) : "none";
}

} // namespace jvs
