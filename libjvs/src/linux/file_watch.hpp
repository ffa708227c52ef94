#pragma once

#include "linux/event_loop.hpp"
#include "linux/files.hpp"

#include <array>
#include <optional>

namespace jvs::os {

/// Calls back when a file may have been removed, moved or unmounted. It is only a hint: a pulled USB
/// stick says nothing, and neither does a system that has run out of inotify instances.
class FileWatch {
public:
    FileWatch(EventLoop& loop, std::function<void()> callback);

    /// Follows the file that the path leads to now. Call it again once that file was replaced.
    void follow(const Path& path) noexcept;

private:
    Descriptor inotify_;
    std::array<int, 2> watches_{-1, -1};
    std::optional<Watch> watch_;
};

} // namespace jvs::os
