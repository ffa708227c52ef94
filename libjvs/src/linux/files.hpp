// Whole files, read with a limit and written so that a crash never leaves half of one.
#pragma once

#include "linux/descriptor.hpp"

#include <filesystem>
#include <string_view>

namespace jvs::os {

using Path = std::filesystem::path;

/// Throws Error, naming the file, if it cannot be read or is longer than `limit`.
[[nodiscard]] std::string read_file(const Path& path, std::size_t limit);
/// The same from the current offset of an open file.
[[nodiscard]] std::string read_all(int fd, const Path& name, std::size_t limit);

/// The first line of a small file in /sys or /proc; empty if there is none.
[[nodiscard]] std::string read_attribute(const Path& path);

void write_all(int fd, std::string_view contents, const Path& name);

enum class Existing : bool { refuse, replace };

/// Writes a file whole or not at all, and returns once it is on the disk. A replaced file keeps
/// its owner and permissions, and a symlink keeps pointing to it. Returns the new file, open and locked
/// since before it had its name.
Descriptor write_file(const Path& path, std::string_view contents, Existing existing);

/// Whether write_file() would leave this open file as others know it: not if it has a second name, if
/// its owner or group cannot be kept, or if its folder takes no new file.
[[nodiscard]] bool can_replace(int fd, const Path& path);

/// Makes a folder and its parents.
void make_folder(const Path& path);

} // namespace jvs::os
