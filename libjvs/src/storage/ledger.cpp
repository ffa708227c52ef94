#include "storage/ledger.hpp"

#include "storage/utc.hpp"
#include "text/text.hpp"

#include <jvs/k573/cartridge_id.hpp>

#include <fmt/core.h>

namespace jvs::storage {
namespace {

const Database::Migrations ledger_schema{R"(
    CREATE TABLE serials (main INTEGER PRIMARY KEY, first_unspent INTEGER NOT NULL);
    CREATE TABLE provisionings (
        id INTEGER PRIMARY KEY, time TEXT NOT NULL, area TEXT NOT NULL, main INTEGER NOT NULL, sub INTEGER,
        trace_id TEXT NOT NULL, record TEXT NOT NULL, cartridge_serial TEXT NOT NULL, io_serial TEXT NOT NULL,
        finished INTEGER NOT NULL);
)"};

const std::string columns = "time, area, main, sub, trace_id, record, cartridge_serial, io_serial, finished";

Cell to_cell(std::optional<std::int64_t> number) {
    return number ? Cell(*number) : Cell();
}

/// Rows of the columns and then the id; none if there is no ledger.
std::vector<Row> select_rows(const os::Path& state_folder, const std::string& from,
                             const std::vector<Cell>& values) {
    std::error_code error;
    if (!std::filesystem::exists(ledger_path(state_folder), error) && !error)
        return {};
    Database database(ledger_path(state_folder), ledger_schema, Database::Access::read);
    if (!database.has_schema())
        return {};
    return database.run("SELECT " + columns + ", id FROM " + from, values);
}

std::vector<LedgerEntry> to_entries(const std::vector<Row>& rows) {
    std::vector<LedgerEntry> entries;
    entries.reserve(rows.size());
    for (const Row& row : rows)
        entries.push_back({row.text(0), row.text(1), row.integer(2).value_or(0), row.integer(3), row.text(4),
                           row.text(5), row.text(6), row.text(7), row.integer(8) == 1});
    return entries;
}

/// A record's fields are separated by colons: a hash, then serials of twelve hex digits, zero for none.
std::string serial_field(std::string_view record, std::size_t index) {
    const std::vector<std::string> fields = text::split(record, ':');
    const auto serial = index < fields.size() ? text::parse_hex(fields[index]) : std::nullopt;
    return serial && serial->size() == 6 && std::ranges::max(*serial) != 0 ? text::hex(*serial, "") : "";
}

} // namespace

LedgerEntry to_entry(const k573::Provisioning& provisioning, std::chrono::sys_seconds time) {
    const std::string record(provisioning.record());
    const auto main = static_cast<std::uint16_t>(provisioning.main);
    return {.time = utc_text(time),
            .area = k573::area_name(provisioning.area),
            .main = main,
            .sub = provisioning.sub,
            .trace_id =
                provisioning.sub ? text::hex(k573::assigned_trace_id(main, *provisioning.sub), "") : "",
            .record = record,
            .cartridge_serial = serial_field(record, 1),
            .io_serial = serial_field(record, 2),
            .finished = provisioning.finished};
}

os::Path ledger_path(const os::Path& state_folder) {
    return state_folder / "ledger.db";
}

std::vector<LedgerEntry> read_ledger(const os::Path& state_folder, std::int64_t limit) {
    return to_entries(select_rows(
        state_folder, "(SELECT * FROM provisionings ORDER BY id DESC LIMIT ?) ORDER BY id", {limit}));
}

void read_whole_ledger(const os::Path& state_folder,
                       const std::function<void(const std::vector<LedgerEntry>&)>& on_page) {
    const auto page_after = [&](const Cell& id) {
        return select_rows(state_folder, "provisionings WHERE id > ? ORDER BY id LIMIT 10000", {id});
    };
    std::vector<Row> rows = page_after(std::numeric_limits<std::int64_t>::min());
    do {
        on_page(to_entries(rows));
    } while (!rows.empty() && !(rows = page_after(rows.back().cells.back())).empty());
}

Ledger::Ledger(const os::Path& state_folder, std::uint32_t main)
    : main_(main), database_(ledger_path(state_folder), ledger_schema, Database::Access::write),
      lock_(state_folder / fmt::format("main-{}.lock", main),
            fmt::format(
                "main ID {} is in use by another calendar on the ledger in {}; stop that one, or choose "
                "another ID with main=",
                main, state_folder.string())) {}

std::optional<std::uint32_t> Ledger::first_unspent() {
    // The entries count too, in case someone has edited the counter.
    const auto number = database_
                            .run("SELECT max(n) FROM (SELECT first_unspent AS n FROM serials WHERE main = ?1 "
                                 "UNION ALL SELECT sub + 1 FROM provisionings WHERE main = ?1)",
                                 {std::int64_t{main_}})
                            .at(0)
                            .integer(0);
    if (!number)
        return std::nullopt;
    return static_cast<std::uint32_t>(std::clamp<std::int64_t>(*number, 0, k573::max_sub_id + 1));
}

void Ledger::commit(std::uint32_t first_unspent, std::span<Line> lines) {
    std::vector<std::optional<std::int64_t>> rows;
    database_.transaction([&] {
        database_.run("REPLACE INTO serials VALUES (?, ?)",
                      {std::int64_t{main_}, std::int64_t{first_unspent}});
        for (const auto& [entry, row] : lines) {
            database_.run(
                "REPLACE INTO provisionings (id, " + columns + ") VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
                {to_cell(row), entry.time, entry.area, entry.main, to_cell(entry.sub), entry.trace_id,
                 entry.record, entry.cartridge_serial, entry.io_serial, std::int64_t{entry.finished}});
            rows.push_back(database_.run("SELECT last_insert_rowid()").at(0).integer(0));
        }
    });
    for (std::size_t i = 0; i < lines.size(); ++i)
        lines[i].row = rows[i];
}

} // namespace jvs::storage
