// Turns the configuration of OpenJVS or ModernJVS into ours. Text goes in and text comes out.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace jvs::profile::openjvs {

/// The contents of files, by their paths within a folder: "config", "games/outrun".
using Files = std::map<std::string, std::string>;

inline constexpr std::size_t max_file_size = 64 << 10;
inline constexpr std::size_t max_total_size = 4 << 20;
inline constexpr std::size_t max_files_in_folder = 500;
inline constexpr std::size_t max_warnings = 1000;

/// The two differ in their defaults, and in which of two boards gets address 1.
enum class Flavour : std::uint8_t { openjvs, modernjvs };

struct Warning {
    std::string file;
    std::size_t line = 0; ///< From 1; 0 for the file as a whole.
    std::string message;

    bool operator==(const Warning&) const = default;
};

struct Import {
    Files files; ///< jvsd.toml, boards/, games/ and controllers/. jvsd loads them all.
    std::vector<Warning> warnings;
};

/// Goes by the keywords in `config` and by the folder's name.
[[nodiscard]] Flavour guess_flavour(const Files& theirs, std::string_view folder_name);

/// Whatever cannot be carried over is left out, with a warning. Throws Error past max_warnings.
[[nodiscard]] Import convert(const Files& theirs, Flavour flavour);

} // namespace jvs::profile::openjvs
