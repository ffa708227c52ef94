#include "storage/database.hpp"

#include <fmt/core.h>
#include <sqlite3.h>

namespace jvs::storage {
namespace {

/// Other daemons and jvsctl hold the file only for the length of one transaction.
constexpr int busy_timeout_ms = 10'000;

Cell read_cell(sqlite3_stmt* statement, int column) {
    switch (sqlite3_column_type(statement, column)) {
    case SQLITE_NULL: return {};
    case SQLITE_INTEGER: return std::int64_t{sqlite3_column_int64(statement, column)};
    default:
        const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement, column));
        return bytes ? std::string(bytes, sqlite3_column_bytes(statement, column)) : "";
    }
}

int bind_cell(sqlite3_stmt* statement, int index, const Cell& cell) {
    if (const auto* number = std::get_if<std::int64_t>(&cell))
        return sqlite3_bind_int64(statement, index, *number);
    if (const auto* text = std::get_if<std::string>(&cell))
        return sqlite3_bind_text(statement, index, text->data(), static_cast<int>(text->size()), nullptr);
    return sqlite3_bind_null(statement, index);
}

} // namespace

std::optional<std::int64_t> Row::integer(std::size_t column) const {
    const auto* number = std::get_if<std::int64_t>(&cells.at(column));
    return number ? std::optional(*number) : std::nullopt;
}

std::string Row::text(std::size_t column) const {
    const auto* text = std::get_if<std::string>(&cells.at(column));
    return text ? *text : "";
}

Database::Database(os::Path path, const Migrations& migrations, Access access) : path_(std::move(path)) {
    if (std::error_code error; exists(path_, error) && !is_regular_file(path_, error))
        throw Error("cannot use " + path_.string() + ": it is not a regular file; move it away");
    if (access == Access::write)
        os::make_folder(path_.parent_path());
    // A reader too asks to write, so that it can roll back what a killed writer left. SQLite settles for
    // reading where that is all it may do.
    sqlite3* handle = nullptr;
    const int result =
        sqlite3_open_v2(path_.c_str(), &handle,
                        SQLITE_OPEN_READWRITE | (access == Access::write ? SQLITE_OPEN_CREATE : 0), nullptr);
    handle_.reset(handle, sqlite3_close);
    check(result);
    sqlite3_busy_timeout(handle, busy_timeout_ms);
    require_known(migrations.size());
    if (access == Access::read)
        return;

    run("PRAGMA synchronous = EXTRA"); // a commit is the journal's removal, so the folder is synced too
    if (version() == migrations.size())
        return;
    transaction([&] {
        require_known(migrations.size()); // another program may have come first
        for (std::size_t step = version(); step < migrations.size(); ++step)
            check(sqlite3_exec(handle, migrations[step].c_str(), nullptr, nullptr, nullptr));
        run(fmt::format("PRAGMA user_version = {}", migrations.size()));
    });
}

std::size_t Database::version() {
    return static_cast<std::size_t>(run("PRAGMA user_version").at(0).integer(0).value_or(0));
}

void Database::require_known(std::size_t newest) {
    if (const std::size_t found = version(); found > newest)
        throw Error(
            fmt::format("{} has schema version {}, newer than the {} that this release knows, and is left "
                        "untouched; upgrade libjvs, or choose another --state-dir",
                        path_.string(), found, newest));
}

std::vector<Row> Database::run(const std::string& sql, const std::vector<Cell>& values) {
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(handle_.get(), sql.c_str(), -1, &statement, nullptr));
    const std::unique_ptr<sqlite3_stmt, decltype(&sqlite3_finalize)> owner(statement, sqlite3_finalize);
    int index = 0;
    for (const Cell& value : values)
        check(bind_cell(statement, ++index, value));

    std::vector<Row> rows;
    for (int result = 0; (result = sqlite3_step(statement)) != SQLITE_DONE;) {
        check(result);
        Row& row = rows.emplace_back();
        for (int column = 0; column < sqlite3_column_count(statement); ++column)
            row.cells.push_back(read_cell(statement, column));
    }
    return rows;
}

void Database::transaction(const std::function<void()>& work) {
    run("BEGIN IMMEDIATE");
    try {
        work();
        run("COMMIT");
    } catch (...) {
        sqlite3_exec(handle_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
        throw;
    }
}

void Database::check(int result) const {
    if (result == SQLITE_OK || result == SQLITE_ROW)
        return;
    const bool damaged = result == SQLITE_NOTADB || result == SQLITE_CORRUPT;
    throw Error(
        fmt::format("cannot use {}: {}; {}", path_.string(), sqlite3_errmsg(handle_.get()),
                    damaged ? "restore it from a copy" : "check its folder's permissions and free space"));
}

} // namespace jvs::storage
