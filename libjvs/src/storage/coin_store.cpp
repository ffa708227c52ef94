#include "storage/coin_store.hpp"

#include <fmt/core.h>

namespace jvs::storage {
namespace {

const Database::Migrations coin_schema{R"(
    CREATE TABLE boards (id INTEGER PRIMARY KEY, port TEXT NOT NULL, profile TEXT NOT NULL, ordinal INTEGER NOT NULL);
    CREATE TABLE counts (board INTEGER NOT NULL, input TEXT NOT NULL, count INTEGER NOT NULL,
                         PRIMARY KEY (board, input));
)"};

/// A pty's number says nothing about who is at its other end.
bool names_a_cabinet(const std::string& port) {
    std::error_code error;
    return !port.starts_with("/dev/pts/") && std::filesystem::exists(port, error);
}

} // namespace

CoinStore::CoinStore(const os::Path& state_folder, const std::string& port, const std::string& profile,
                     std::size_t ordinal)
    : database_(state_folder / "coins.db", coin_schema, Database::Access::write) {
    const auto claim = [&](const Row& row) {
        try {
            board_ = row.integer(0).value_or(0);
            lock_.emplace(state_folder / fmt::format("coins-{}.lock", board_), "taken");
        } catch (const os::SystemError&) {
            throw;
        } catch (const Error&) {
            return false; // a running daemon's
        }
        return true;
    };
    const std::vector<Cell> key{port, profile, static_cast<std::int64_t>(ordinal)};

    database_.transaction([&] {
        // Failing its own row, a board takes one whose port is gone: the adapter has a new name.
        for (const Row& row : database_.run("SELECT id, port FROM boards WHERE profile = ?2 AND ordinal = ?3 "
                                            "ORDER BY port = ?1 DESC, id DESC",
                                            key)) {
            if ((row.text(1) == port || !names_a_cabinet(row.text(1))) && claim(row)) {
                database_.run("UPDATE boards SET port = ? WHERE id = ?", {port, board_});
                return;
            }
        }
        database_.run("INSERT INTO boards (port, profile, ordinal) VALUES (?, ?, ?)", key);
        claim(database_.run("SELECT last_insert_rowid()").at(0));
    });
}

CoinStore::Counts CoinStore::load() {
    Counts counts;
    for (const Row& row : database_.run("SELECT input, count FROM counts WHERE board = ?", {board_}))
        counts[row.text(0)] = static_cast<std::uint32_t>(row.integer(1).value_or(0));
    return counts;
}

void CoinStore::store(const Counts& counts) {
    if (counts == stored_)
        return;
    database_.transaction([&] {
        for (const auto& [input, count] : counts)
            database_.run("REPLACE INTO counts VALUES (?, ?, ?)", {board_, input, std::int64_t{count}});
    });
    stored_ = counts;
}

} // namespace jvs::storage
