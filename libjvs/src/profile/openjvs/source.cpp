#include "profile/openjvs/source.hpp"

#include "profile/value.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <jvs/error.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace jvs::profile::openjvs {
namespace {

/// Longer lines than this would not fit in a line of ours, and OpenJVS cuts them too.
constexpr std::size_t max_line_size = 1024;

void add_warning(std::vector<Warning>& warnings, Warning warning) {
    if (std::ranges::find(warnings, warning) != warnings.end())
        return;
    if (warnings.size() == max_warnings)
        throw Error(
            fmt::format("more than {} lines make no sense, the last of them in {}; move away the files "
                        "that are not OpenJVS's",
                        max_warnings, warning.file));
    warnings.push_back(std::move(warning));
}

/// The nearest name. Their keywords are too long to list, and are mostly shortened in the middle.
std::string nearest(const std::string& word, std::span<const std::string> names) {
    std::string hint = text::suggest(word, names);
    hint.erase(std::min(hint.find(" (allowed"), hint.size()));
    const std::size_t last_part = word.rfind('_');
    for (const std::string& name : names)
        if (hint.empty() && last_part != std::string::npos &&
            name.ends_with(text::upper(word.substr(last_part))))
            hint = "; did you mean '" + name + "'?";
    return hint;
}

template <typename Number>
std::optional<Number> take_number(Statement& statement, Number least, Number most) {
    const auto word = statement.word("a number");
    if (!word)
        return std::nullopt;
    if (const auto value = text::parse_number<Number>(*word); value && *value >= least && *value <= most)
        return value;
    statement.warn(fmt::format("'{}' is not a number from {} to {}", *word, least, most));
    return std::nullopt;
}

} // namespace

Statement::Statement(std::string file, std::size_t line, std::string text, std::vector<Warning>& warnings)
    : file_(std::move(file)), line_(line), text_(std::move(text)), warnings_(&warnings) {
    std::string spaced = text_;
    std::ranges::replace(spaced, '\t', ' ');
    for (std::string& word : text::split(spaced, ' ')) {
        if (word.starts_with('#'))
            break;
        if (!word.empty())
            words_.push_back(std::move(word));
    }
}

void Statement::warn(const std::string& message) const {
    add_warning(*warnings_, {file_, line_, message});
}

std::string Statement::peek() const {
    return at_end() ? "" : text::upper(words_[next_]);
}

bool Statement::accept(std::string_view keyword) {
    const bool found = peek() == keyword;
    next_ += found ? 1 : 0;
    return found;
}

std::optional<std::string> Statement::word(std::string_view what) {
    if (!at_end())
        return words_[next_++];
    warn(fmt::format("{} is missing at the end of the line", what));
    return std::nullopt;
}

std::optional<std::size_t> Statement::choice(std::string_view what, std::span<const std::string> keywords) {
    const auto given = word(what);
    if (!given)
        return std::nullopt;
    const auto found = std::ranges::find(keywords, text::upper(*given));
    if (found != keywords.end())
        return found - keywords.begin();
    warn(fmt::format("'{}' is not {}{}", *given, what, nearest(*given, keywords)));
    return std::nullopt;
}

std::optional<int> Statement::integer(int least, int most) {
    return take_number(*this, least, most);
}

std::optional<double> Statement::number(double least, double most) {
    return take_number(*this, least, most);
}

std::string Statement::rest_of_line() const {
    const std::size_t space = text_.find_first_of(" \t");
    return space == std::string::npos ? "" : text_.substr(space + 1);
}

Source::Source(const Files& files, std::vector<Warning>& warnings)
    : files_(&files), warnings_(&warnings), names_{{"ios", {}}, {"games", {}}, {"devices", {}}} {
    std::set<std::string> taken;
    for (const auto& file : files) {
        const std::string& path = file.first;
        paths_.emplace(text::lower(path), path);
        const std::vector<std::string> parts = text::split(path, '/');
        const auto folder = names_.find(text::lower(parts.front()));
        const std::string& name = parts.back();
        // Editors and other systems leave hidden files and backups beside the real ones.
        if (parts.size() != 2 || folder == names_.end() || name.empty() || name.starts_with('.') ||
            name.ends_with('~'))
            continue;
        if (text::printable(name) != name || text::trim(name) != name || text::lower(name).ends_with(".toml"))
            warn(path, "a profile cannot have this name; rename the file");
        else if (!taken.insert(canonical_key(path)).second)
            warn(path, "another file has the same name but for letter case or '_'; rename one");
        else
            folder->second.push_back(name);
    }
}

std::optional<std::string> Source::find(std::string_view path) const {
    if (files_->contains(std::string(path)))
        return std::string(path);
    const auto found = paths_.find(text::lower(path));
    return found != paths_.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<std::string> Source::take_name(Statement& statement, const std::string& folder,
                                             std::span<const std::string> names) {
    const auto wanted = statement.word("a name");
    if (!wanted)
        return std::nullopt;
    for (const std::string& name : names)
        if (text::lower(name) == text::lower(*wanted))
            return name;
    statement.warn(fmt::format("there is no usable file {}/{}{}", folder, *wanted, nearest(*wanted, names)));
    return std::nullopt;
}

std::vector<Statement> Source::lines(const std::string& path) const {
    return read(path, true);
}

std::vector<Statement> Source::statements(const std::string& path) const {
    return read(path, false);
}

std::vector<Statement> Source::read(const std::string& path, bool every_line) const {
    const auto file = find(path);
    if (!file)
        return {};
    std::vector<Statement> result;
    std::size_t number = 0;
    for (const std::string& line : text::split(text::decode_file(files_->at(*file)), '\n')) {
        ++number;
        if (line.empty() && !every_line)
            continue;
        const bool too_long = line.size() > max_line_size;
        Statement statement(*file, number, too_long ? "" : line, *warnings_);
        if (too_long && !line.starts_with('#'))
            statement.warn(fmt::format("a line has at most {} bytes", max_line_size));
        if (every_line || !(statement.at_end() || line.front() == ' ' || line.front() == '\t'))
            result.push_back(std::move(statement));
    }
    return result;
}

void Source::warn(const std::string& path, const std::string& message) const {
    add_warning(*warnings_, {find(path).value_or(path), 0, message});
}

std::optional<VirtualControl> VirtualControl::take(Statement& statement) {
    struct Table {
        Table() {
            for (const char* name :
                 {"test", "tilt", "coin", "start", "service", "up", "down", "left", "right"})
                add("BUTTON_" + text::upper(name), Kind::button, name);
            add("BUTTON_LEFT_BUMPER", Kind::button, "left-bumper");
            add("BUTTON_RIGHT_BUMPER", Kind::button, "right-bumper");
            for (char letter = 'A'; letter <= 'J'; ++letter)
                add(std::string("BUTTON_") + letter, Kind::button,
                    "button" + std::to_string(letter - 'A' + 1));
            add("ANALOGUE_X", Kind::stick, "x");
            add("ANALOGUE_Y", Kind::stick, "y");
            add("ANALOGUE_Z", Kind::stick, "right-x");
            add("ANALOGUE_T", Kind::stick, "right-y");
            // Their pads' files have L on the right-hand trigger, and their games take it for the gas.
            add("ANALOGUE_L", Kind::pedal, "right-trigger");
            add("ANALOGUE_R", Kind::pedal, "left-trigger");
            int number = 0;
            for (const char letter : {'X', 'Y', 'Z', 'R', 'L', 'T'})
                add(std::string("ROTARY_") + letter, Kind::rotary, "spin" + std::to_string(++number));
        }

        void add(const std::string& theirs, Kind kind, const std::string& ours) {
            keywords.push_back("CONTROLLER_" + theirs);
            controls.push_back({kind, ours});
        }

        std::vector<std::string> keywords;
        std::vector<VirtualControl> controls;
    };
    static const Table table;
    const auto index = statement.choice("a control", table.keywords);
    return index ? std::optional(table.controls[*index]) : std::nullopt;
}

std::vector<std::string> numbered(const std::string& prefix, int count) {
    std::vector<std::string> words;
    for (int number = 1; number <= count; ++number)
        words.push_back(prefix + std::to_string(number));
    return words;
}

std::string target_toml(const std::string& name, std::vector<std::string> options) {
    if (options.empty())
        return toml_string(name);
    options.insert(options.begin(), "to = " + toml_string(name));
    return "{ " + text::join(options) + " }";
}

std::string list_toml(const std::vector<std::string>& items) {
    return items.size() == 1 ? items.front() : "[" + text::join(items) + "]";
}

} // namespace jvs::profile::openjvs
