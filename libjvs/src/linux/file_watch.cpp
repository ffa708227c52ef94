#include "linux/file_watch.hpp"

#include <sys/inotify.h>
#include <unistd.h>

namespace jvs::os {

FileWatch::FileWatch(EventLoop& loop, std::function<void()> callback)
    : inotify_(::inotify_init1(IN_NONBLOCK | IN_CLOEXEC)) {
    if (!inotify_)
        return;
    watch_.emplace(loop, inotify_.get(), [this, callback = std::move(callback)](std::uint32_t) {
        std::array<char, 4096> events;
        while (::read(inotify_.get(), events.data(), events.size()) > 0) {
        }
        callback();
    });
}

void FileWatch::follow(const Path& path) noexcept {
    // An open file is not deleted when it is unlinked; only its link count, an attribute, changes.
    const std::array now{::inotify_add_watch(inotify_.get(), path.c_str(), IN_ATTRIB | IN_MOVE_SELF),
                         ::inotify_add_watch(inotify_.get(), path.parent_path().c_str(), IN_MOVE_SELF)};
    for (std::size_t i = 0; i < now.size(); ++i)
        if (const int old = std::exchange(watches_[i], now[i]); old >= 0 && old != now[i])
            ::inotify_rm_watch(inotify_.get(), old);
}

} // namespace jvs::os
