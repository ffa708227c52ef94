// OpenJVS's files as statements, and what all their readers share.
#pragma once

#include "profile/openjvs/import.hpp"

#include <functional>
#include <optional>
#include <span>

namespace jvs::profile::openjvs {

/// One line, read word by word. Each reader that returns nothing has warned of it.
class Statement {
public:
    Statement(std::string file, std::size_t line, std::string text, std::vector<Warning>& warnings);

    void warn(const std::string& message) const;

    [[nodiscard]] bool at_end() const noexcept { return next_ == words_.size(); }
    /// The next word in capitals, without taking it; empty at the end.
    [[nodiscard]] std::string peek() const;
    /// Takes the next word if it is this keyword.
    bool accept(std::string_view keyword);
    /// `what` is for the warning, should the line end here.
    std::optional<std::string> word(std::string_view what);
    /// Which of the keywords the next word is.
    std::optional<std::size_t> choice(std::string_view what, std::span<const std::string> keywords);
    std::optional<int> integer(int least, int most);
    std::optional<double> number(double least, double most);
    /// All that follows the first word and one space, as it is.
    [[nodiscard]] std::string rest_of_line() const;

private:
    std::string file_;
    std::size_t line_;
    std::string text_;
    std::vector<std::string> words_;
    std::size_t next_ = 0;
    std::vector<Warning>* warnings_;
};

/// A configuration folder.
class Source {
public:
    /// How deep INCLUDE may go, as in ModernJVS.
    static constexpr std::size_t max_depth = 10;

    Source(const Files& files, std::vector<Warning>& warnings);

    /// The files in "ios", "games" or "devices".
    [[nodiscard]] const std::vector<std::string>& names(const std::string& folder) const {
        return names_.at(folder);
    }
    /// The path as the folder spells it, if it has such a file.
    [[nodiscard]] std::optional<std::string> find(std::string_view path) const;
    /// Takes a word that must be one of the names, in any letter case, and returns it as they spell it.
    static std::optional<std::string> take_name(Statement& statement, const std::string& folder,
                                                std::span<const std::string> names);

    /// Every line of a file; none if there is no such file.
    [[nodiscard]] std::vector<Statement> lines(const std::string& path) const;
    /// The same without blank lines, comments, and indented lines, which OpenJVS passes over.
    [[nodiscard]] std::vector<Statement> statements(const std::string& path) const;

    void warn(const std::string& path, const std::string& message) const;

private:
    [[nodiscard]] std::vector<Statement> read(const std::string& path, bool every_line) const;

    const Files* files_;
    std::vector<Warning>* warnings_;
    std::map<std::string, std::vector<std::string>> names_;
    std::map<std::string, std::string> paths_; ///< By their lower case.
};

/// The files of one folder, each read once however often it is included. `File` has a `depth`.
template <typename File>
class Folder {
public:
    using Read = std::function<File(Folder& folder, const std::string& path)>;

    Folder(const Source& from, std::string folder, Read read)
        : source(from), folder_(std::move(folder)), read_(std::move(read)) {}

    /// `name` is one of the folder's.
    const File& get(const std::string& name) {
        std::optional<File>& file = files_[name];
        if (!file)
            file = read_(*this, folder_ + "/" + name);
        return *file;
    }

    /// Serves INCLUDE, and returns the name of the file if it can be had.
    std::optional<std::string> include(Statement& statement) {
        auto name = Source::take_name(statement, folder_, source.names(folder_));
        if (name && files_.contains(*name) && !files_.at(*name)) // it is still being read
            statement.warn("'" + *name + "' includes itself");
        else if (name && get(*name).depth >= Source::max_depth)
            statement.warn("INCLUDE goes more than " + std::to_string(Source::max_depth) + " files deep");
        else
            return name;
        return std::nullopt;
    }

    const Source& source;

private:
    std::string folder_;
    Read read_;
    std::map<std::string, std::optional<File>> files_;
};

/// A control of OpenJVS's virtual controller, by the name of ours that stands for it.
struct VirtualControl {
    enum class Kind : std::uint8_t { button, stick, pedal, rotary };

    Kind kind = Kind::button;
    std::string name;

    [[nodiscard]] bool is_axis() const noexcept { return kind == Kind::stick || kind == Kind::pedal; }
    [[nodiscard]] static std::optional<VirtualControl> take(Statement& statement);
};

/// "PREFIX1" to "PREFIXn".
[[nodiscard]] std::vector<std::string> numbered(const std::string& prefix, int count);

/// One target on the right side of a layout's or a controller's line. Options are like "invert = true".
[[nodiscard]] std::string target_toml(const std::string& name, std::vector<std::string> options = {});
/// A TOML list, or its only item.
[[nodiscard]] std::string list_toml(const std::vector<std::string>& items);

} // namespace jvs::profile::openjvs
