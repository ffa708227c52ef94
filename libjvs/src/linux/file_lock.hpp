#pragma once

#include "linux/files.hpp"

namespace jvs::os {

/// Takes an exclusive flock without waiting; false if another holds it.
[[nodiscard]] bool try_lock(int fd) noexcept;
void unlock(int fd) noexcept;

/// Holds a lock file, which it removes at the end. The lock dies with the process.
class LockFile {
public:
    /// Throws Error with the message `if_held` when another has the lock.
    LockFile(Path path, const std::string& if_held);
    LockFile(LockFile&&) noexcept = default;
    ~LockFile();

private:
    Path path_;
    Descriptor fd_;
};

/// Whether a path still names this open file.
[[nodiscard]] bool is_same_file(int fd, const Path& path) noexcept;

} // namespace jvs::os
