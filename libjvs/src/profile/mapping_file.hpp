// What layouts and controller files have in common: finding them, `extends`, and the form of a line.
#pragma once

#include "mapping/follower.hpp"
#include "profile/value.hpp"

#include <map>

namespace jvs::profile {

/// One kind of file: the user's folders of it, then the shipped ones.
class Shelf {
public:
    static constexpr std::size_t max_files = 512;
    static constexpr std::size_t max_extends = 16;
    /// For all that load() reads, counting a file each time that it is extended.
    static constexpr std::size_t max_total_size = 4 << 20;

    struct File {
        std::string name;
        std::filesystem::path path;
        bool shipped = false;
        std::string key = canonical_key(name);
    };

    /// `folders` is the setting that names the user's, or null. Throws UsageError if one is unreadable.
    Shelf(std::string_view category, const Value* folders);

    [[nodiscard]] const std::vector<File>& files() const noexcept { return files_; }

    /// The file with this name in any letter case, or at this path if it ends in .toml.
    [[nodiscard]] File find(const Value& name) const;
    /// The tables of a file and of those that it extends, the most basic first.
    [[nodiscard]] std::vector<Value> load(const File& file);

private:
    [[nodiscard]] File find_base(const Value& name, const File& child);
    [[nodiscard]] Value load_table(const File& file);

    std::string noun_;
    std::vector<File> files_;
    std::map<std::filesystem::path, std::vector<File>> neighbours_; ///< By folder.
    std::size_t total_size_ = 0;
};

inline constexpr std::size_t max_targets = 16;

/// One thing on the right side of a line. "left/right" makes two of them.
struct LineTarget {
    Value name;
    mapping::Shape shape;
    Value options; ///< A table.
};

/// Reads `"name"`, `{ to = "name", ... }` or a list of them. `own_options` are allowed beside the shape's.
[[nodiscard]] std::vector<LineTarget> read_targets(const Value& line, std::vector<std::string> own_options);

/// A logical control's name. An error points to `place`.
[[nodiscard]] mapping::Control read_control(std::string_view name, const Value& place);

/// A list of exactly two whole numbers that differ.
[[nodiscard]] std::pair<std::int64_t, std::int64_t> read_ends(const Value& value, std::int64_t least,
                                                              std::int64_t most);

} // namespace jvs::profile
