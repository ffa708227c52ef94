#include "profile/mapping_file.hpp"

#include "linux/files.hpp"
#include "profile/shipped.hpp"
#include "text/text.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jvs::profile {
namespace {

namespace fs = std::filesystem;

bool is_toml(const fs::path& path) {
    return text::lower(path.extension().string()) == ".toml";
}

/// Hidden files are passed over: editors and macOS leave them beside the real ones.
std::vector<Shelf::File> list_folder(const fs::path& folder, bool shipped, std::error_code& error) {
    std::vector<Shelf::File> files;
    for (const auto& entry : fs::directory_iterator(folder, error))
        if (is_toml(entry.path()) && !entry.path().filename().string().starts_with('.'))
            files.push_back({entry.path().stem(), entry.path(), shipped});
    std::ranges::sort(files, {}, &Shelf::File::name);
    return files;
}

bool is_same(const Shelf::File& a, const Shelf::File& b) {
    std::error_code error;
    return fs::equivalent(a.path, b.path, error);
}

mapping::Shape read_shape(const Value& options) {
    mapping::Shape shape;
    if (const Value* value = options.find("invert"))
        shape.invert = value->boolean();
    if (const Value* value = options.find("dead-zone"))
        shape.dead_zone = value->number(0, 0.99);
    if (const Value* value = options.find("curve"))
        shape.curve = value->number(0.1, 10);
    if (const Value* value = options.find("sensitivity"))
        shape.sensitivity = value->number(0.001, 1000);
    if (const Value* value = options.find("threshold"))
        shape.threshold = value->number(0, 1);
    return shape;
}

} // namespace

Shelf::Shelf(std::string_view category, const Value* folders)
    : noun_(category == "games" ? "layout" : "controller file") {
    std::error_code error;
    for (const Value& folder : folders ? folders->list() : std::span<const Value>()) {
        std::ranges::move(list_folder(folder.path(), false, error), std::back_inserter(files_));
        if (error)
            folder.fail(
                fmt::format("cannot read the folder {}: {}", folder.path().string(), error.message()));
        if (files_.size() > max_files)
            folder.fail(fmt::format("there are more than {} files; move some away", max_files));
    }
    std::ranges::move(list_folder(data_folder() / "profiles" / category, true, error),
                      std::back_inserter(files_));
}

Shelf::File Shelf::find(const Value& name) const {
    if (is_toml(name.text())) {
        if (std::error_code error; !fs::exists(name.path(), error))
            name.fail("there is no file " + name.path().string());
        return {name.path().stem(), name.path()};
    }
    std::vector<std::string> names;
    for (const File& file : files_) {
        if (file.key == canonical_key(name.text()))
            return file;
        names.push_back(file.name);
    }
    if (name.text().find('/') != std::string::npos)
        name.fail(
            fmt::format("the name of a {}'s file ends in .toml, and '{}' does not", noun_, name.text()));
    name.fail(fmt::format("there is no {} '{}'{}", noun_, name.text(), text::suggest(name.text(), names)));
}

/// A neighbour comes first. A user's `stick` may extend the shipped `stick`.
Shelf::File Shelf::find_base(const Value& name, const File& child) {
    std::error_code error;
    const auto [neighbours, is_new] = neighbours_.try_emplace(child.path.parent_path());
    if (is_new)
        neighbours->second = list_folder(neighbours->first, child.shipped, error);

    const std::string wanted = canonical_key(name.text());
    for (const std::vector<File>* candidates : {&neighbours->second, &files_})
        for (const File& file : *candidates)
            if (file.key == wanted && !is_same(file, child))
                return file;
    return child.key == wanted ? child : find(name);
}

Value Shelf::load_table(const File& file) {
    const std::string contents = os::read_file(file.path, max_toml_size);
    Value table = parse_toml(contents, file.path);
    if (table.entries().empty()) // a save that failed must not pass for a wish to map nothing
        table.fail("the file is empty; restore it or remove it");
    if ((total_size_ += contents.size()) > max_total_size)
        table.fail(fmt::format("the {}s, with those that they extend, have at most 4 MiB together", noun_));
    return table;
}

std::vector<Value> Shelf::load(const File& file) {
    std::vector<File> chain{file};
    std::vector<Value> tables{load_table(file)};
    while (const Value* extends = tables.back().find("extends")) {
        const File base = find_base(*extends, chain.back());
        if (std::ranges::any_of(chain, [&](const File& earlier) { return is_same(earlier, base); }))
            extends->fail(fmt::format("the {} '{}' extends itself", noun_, base.name));
        if (chain.size() == max_extends)
            extends->fail(fmt::format("more than {} files extend one another", max_extends));
        chain.push_back(base);
        tables.push_back(load_table(base));
    }
    std::ranges::reverse(tables);
    return tables;
}

std::vector<LineTarget> read_targets(const Value& line, std::vector<std::string> own_options) {
    own_options.insert(own_options.end(), {"to", "invert", "dead-zone", "curve", "sensitivity", "threshold"});
    if (line.list().size() > max_targets)
        line.fail(fmt::format("a line has at most {} targets", max_targets));

    std::vector<LineTarget> targets;
    for (const Value& item : line.list()) {
        const bool has_options = item.kind == Value::Kind::table;
        const Value options = has_options ? item : Value{};
        options.allow_only(own_options);
        Value name = has_options ? item.require("to") : item;
        name.key = line.key;

        const std::vector<std::string> halves = text::split(name.text(), '/');
        if (halves.size() > 2 || name.text().find_first_not_of(" /") == std::string::npos)
            name.fail("give a name, or two as in \"left/right\"; [] maps to nothing");
        for (std::size_t index = 0; index < halves.size(); ++index) {
            LineTarget target{name, read_shape(options), options};
            target.name.scalar = canonical_key(halves[index]);
            if (halves.size() == 2)
                target.shape.half = index == 0 ? mapping::Half::low : mapping::Half::high;
            if (!target.name.scalar.empty())
                targets.push_back(std::move(target));
        }
    }
    return targets;
}

mapping::Control read_control(std::string_view name, const Value& place) {
    const auto control = mapping::find_control(canonical_key(name));
    if (!control)
        place.fail(fmt::format("there is no control '{}'{}", text::trim(name),
                               text::suggest(text::trim(name), mapping::control_names())));
    return *control;
}

std::pair<std::int64_t, std::int64_t> read_ends(const Value& value, std::int64_t least, std::int64_t most) {
    if (value.list().size() != 2 ||
        value.list()[0].integer(least, most) == value.list()[1].integer(least, most))
        value.fail("give the two ends, as in [0, 255]");
    return {value.list()[0].integer(least, most), value.list()[1].integer(least, most)};
}

} // namespace jvs::profile
