// The little of SQLite that we use. Every failure throws Error, naming the file.
#pragma once

#include "linux/files.hpp"

#include <functional>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

struct sqlite3;

namespace jvs::storage {

/// NULL, an integer or text.
using Cell = std::variant<std::monostate, std::int64_t, std::string>;

struct Row {
    std::vector<Cell> cells;

    [[nodiscard]] std::optional<std::int64_t> integer(std::size_t column) const;
    /// Empty for anything but text.
    [[nodiscard]] std::string text(std::size_t column) const;
};

class Database {
public:
    /// The SQL that leads from version N of a schema to N + 1, for each N from 0.
    using Migrations = std::vector<std::string>;

    enum class Access : bool { read, write };

    /// To write, it makes the file or brings it up to date. A newer schema is refused untouched.
    Database(os::Path path, const Migrations& migrations, Access access);

    /// False only for a file, opened to read, whose maker has not yet written the schema.
    [[nodiscard]] bool has_schema() { return version() != 0; }

    /// Runs one statement with a value for each `?`, and returns its rows.
    std::vector<Row> run(const std::string& sql, const std::vector<Cell>& values = {});

    /// What `work` does is on the disk when this returns, or else none of it is.
    void transaction(const std::function<void()>& work);

private:
    [[nodiscard]] std::size_t version();
    void require_known(std::size_t newest);
    void check(int result) const;

    os::Path path_;
    std::shared_ptr<sqlite3> handle_;
};

} // namespace jvs::storage
