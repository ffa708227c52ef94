#include "jvsctl/arguments.hpp"

#include "linux/files.hpp"
#include "profile/openjvs/import.hpp"
#include "profile/value.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace jvsctl::import_openjvs_command {
namespace {

namespace fs = std::filesystem;
namespace openjvs = profile::openjvs;

struct ImportArguments {
    std::string folder;
    std::string output = "jvsd-config";
    std::string from;
    bool force = false;
};

bool is_their_folder(const std::string& name) {
    const std::string lowered = text::lower(name);
    return lowered == "ios" || lowered == "games" || lowered == "devices";
}

/// Adds the files in `root / prefix`, and at the top those in their three folders too. `size` sums them.
void read_folder(const fs::path& root, const std::string& prefix, openjvs::Files& files, std::size_t& size) {
    std::error_code error;
    std::size_t count = 0;
    for (const auto& entry : fs::directory_iterator(root / prefix, error)) {
        if (++count > openjvs::max_files_in_folder)
            throw Error(fmt::format("{} has more than {} files; move some away", (root / prefix).string(),
                                    openjvs::max_files_in_folder));
        const std::string name = entry.path().filename();
        std::error_code ignored;
        if (prefix.empty() && is_their_folder(name) && entry.is_directory(ignored)) {
            read_folder(root, name + "/", files, size);
        } else if (entry.is_regular_file(ignored)) {
            try {
                files[prefix + name] = os::read_file(entry.path(), openjvs::max_file_size);
                size += files[prefix + name].size();
            } catch (const Error& failure) {
                terminal::warn(failure.what());
            }
            if (size > openjvs::max_total_size)
                throw Error(root.string() +
                            " has more than 4 MiB of files; move away those that are not OpenJVS's");
        }
    }
    if (error)
        throw Error(fmt::format("cannot read the folder {}: {}", (root / prefix).string(), error.message()));
}

openjvs::Files read_theirs(const fs::path& root) {
    openjvs::Files files;
    std::size_t size = 0;
    read_folder(root, "", files, size);
    const auto is_theirs = [](const auto& file) {
        return text::lower(file.first) == "config" || file.first.find('/') != std::string::npos;
    };
    if (std::ranges::none_of(files, is_theirs))
        throw Error(root.string() +
                    " has no config, ios, games or devices; give a folder such as /etc/openjvs");
    return files;
}

void write_ours(const openjvs::Files& files, const fs::path& root, bool force) {
    std::error_code error;
    for (const auto& file : files)
        if (!force && fs::exists(root / file.first, error))
            throw Error((root / file.first).string() +
                        " exists already; choose another folder with --output, or replace with --force");
    for (const auto& [path, contents] : files) {
        os::make_folder((root / path).parent_path());
        os::write_file(root / path, contents, force ? os::Existing::replace : os::Existing::refuse);
    }
}

void report(const openjvs::Import& result, const fs::path& root) {
    const auto count = [&](std::string_view prefix) {
        return std::ranges::count_if(result.files,
                                     [&](const auto& file) { return file.first.starts_with(prefix); });
    };
    const auto shown = [&](const std::string& file) { return text::printable((root / file).string()); };
    fmt::print("imported {}, {} and {}, with {}\n", text::plural(count("boards/"), "board"),
               text::plural(count("games/"), "layout"), text::plural(count("controllers/"), "controller"),
               text::plural(result.warnings.size(), "warning"));
    fmt::print("start with:  jvsd --config {} [--layout GAME]\n", shown("jvsd.toml"));
    if (count("jvsd-") != 0)
        fmt::print("these games have boards of their own:\n");
    for (const auto& file : result.files)
        if (file.first.starts_with("jvsd-"))
            fmt::print("  jvsd --config {}\n", shown(file.first));
}

int import_folder(const ImportArguments& arguments) {
    const fs::path root = arguments.folder;
    const openjvs::Files theirs = read_theirs(root);
    const auto flavour =
        arguments.from.empty()
            ? openjvs::guess_flavour(theirs, fs::canonical(root).filename().string())
            : static_cast<openjvs::Flavour>(
                  profile::from_flag("--from", "from", arguments.from).choice({"openjvs", "modernjvs"}));
    const openjvs::Import result = openjvs::convert(theirs, flavour);
    write_ours(result.files, arguments.output, arguments.force);
    for (const openjvs::Warning& warning : result.warnings)
        terminal::warn(fmt::format("{}{}: {}", (root / warning.file).string(),
                                   warning.line != 0 ? fmt::format(":{}", warning.line) : "",
                                   warning.message));
    report(result, arguments.output);
    return cli::success;
}

void define(cli::Command command) {
    auto& arguments = command.state<ImportArguments>();
    command.option("DIR", arguments.folder, "Their folder, such as /etc/openjvs or /etc/modernjvs")
        .required();
    command.option("-o,--output", arguments.output, "Where to write ours (default: jvsd-config)")
        .value_name("DIR");
    command.option("--from", arguments.from, "openjvs or modernjvs (default: told from the folder)")
        .value_name("PROGRAM");
    command.flag("--force", arguments.force, "Replace files that exist");
    command.action([&arguments] { return import_folder(arguments); });
}

const Subcommand subcommand("import-openjvs", "Convert the configuration of OpenJVS or ModernJVS", define);

} // namespace
} // namespace jvsctl::import_openjvs_command
