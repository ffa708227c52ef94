#include "linux/files.hpp"

#include "linux/file_lock.hpp"

#include <array>

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

namespace jvs::os {
namespace {

/// Shorter than the service's watchdog.
constexpr auto pipe_silence = std::chrono::seconds(3);

Error silent_pipe(const Path& path) {
    return Error{path.string() + " is not a regular file, and nothing is being written to it"};
}

void sync_folder(const Path& folder) {
    const Descriptor fd(::open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    // Some file systems cannot sync a folder, and say EINVAL.
    if (fd && ::fsync(fd.get()) != 0 && errno != EINVAL)
        throw SystemError("cannot sync " + folder.string());
}

/// The file that a write to `path` would reach, even through a symlink whose target is still missing.
Path follow_links(Path path) {
    std::error_code error;
    for (int depth = 0; depth < 40 && std::filesystem::is_symlink(path, error); ++depth)
        path = path.parent_path() / std::filesystem::read_symlink(path);
    return std::filesystem::absolute(path);
}

void copy_access(const Path& from, int to) {
    struct stat old {};
    if (::stat(from.c_str(), &old) != 0)
        return;
    // Only root may give a file away; anyone else can at least try to keep the group.
    if (::fchown(to, old.st_uid, old.st_gid) != 0)
        std::ignore = ::fchown(to, static_cast<uid_t>(-1), old.st_gid);
    ::fchmod(to, old.st_mode & 07777U);

    constexpr const char* access_list = "system.posix_acl_access";
    std::array<char, 4096> list;
    if (const ssize_t size = ::getxattr(from.c_str(), access_list, list.data(), list.size()); size > 0)
        ::fsetxattr(to, access_list, list.data(), size, 0);
    else
        ::fremovexattr(to, access_list); // the folder's default
}

/// A draft has one name for each target, so a killed writer's is cleared away by the next.
Descriptor open_draft(const Path& draft) {
    if (const Descriptor old(::open(draft.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
        old && try_lock(old.get()) && is_same_file(old.get(), draft))
        ::unlink(draft.c_str());
    Descriptor fd(::open(draft.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
    if (fd ? try_lock(fd.get()) && is_same_file(fd.get(), draft) : errno != EEXIST)
        return fd;
    errno = EBUSY;
    return {};
}

bool move_into_place(const Path& from, const Path& to, Existing existing) {
    if (existing == Existing::refuse) {
        if (::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0)
            return true;
        if (errno != EINVAL) // EINVAL: this file system has no such flag
            return false;
        if (::access(to.c_str(), F_OK) == 0) {
            errno = EEXIST;
            return false;
        }
    }
    return ::rename(from.c_str(), to.c_str()) == 0;
}

} // namespace

std::string read_file(const Path& path, std::size_t limit) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    const Descriptor fd(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
    if (!fd)
        throw SystemError("cannot read " + path.string());
    std::string contents = read_all(fd.get(), path, limit);
    if (std::error_code error; contents.empty() && std::filesystem::is_fifo(path, error))
        throw silent_pipe(path);
    return contents;
}

std::string read_all(int fd, const Path& name, std::size_t limit) {
    std::string contents;
    std::array<char, 16384> buffer;
    for (;;) {
        const ssize_t size = ::read(fd, buffer.data(), buffer.size());
        if (size == 0)
            return contents;
        if (size < 0 && errno != EINTR && errno != EAGAIN)
            throw SystemError("cannot read " + name.string());
        if (size < 0 && wait_for(fd, POLLIN, pipe_silence) == 0)
            throw silent_pipe(name);
        if (size > 0)
            contents.append(buffer.data(), size);
        if (contents.size() > limit)
            throw Error(name.string() + " is too large: the limit is " + std::to_string(limit / 1024) +
                        " KiB");
    }
}

std::string read_attribute(const Path& path) {
    const Descriptor fd(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    std::array<char, 4096> buffer;
    const ssize_t size = fd ? ::read(fd.get(), buffer.data(), buffer.size()) : 0;
    const std::string_view contents(buffer.data(), size > 0 ? size : 0);
    return std::string(contents.substr(0, contents.find('\n')));
}

void write_all(int fd, std::string_view contents, const Path& name) {
    while (!contents.empty()) {
        const ssize_t size = ::write(fd, contents.data(), contents.size());
        if (size < 0 && errno != EINTR)
            throw SystemError("cannot write " + name.string());
        contents.remove_prefix(size > 0 ? size : 0);
    }
}

Descriptor write_file(const Path& path, std::string_view contents, Existing existing) {
    const Path target = follow_links(path);
    std::error_code error;
    if (std::filesystem::is_other(target, error)) // renaming over /dev/null would destroy it
        throw Error("cannot write " + path.string() + ": it is not a regular file");

    const Path draft = target.parent_path() / ("." + target.filename().string().substr(0, 200) + ".jvs-tmp");
    Descriptor fd = open_draft(draft);
    if (!fd && errno == ENOENT)
        throw Error("cannot write " + path.string() + ": there is no such folder; make it first");
    if (!fd)
        throw SystemError("cannot write " + path.string());
    try {
        copy_access(target, fd.get());
        write_all(fd.get(), contents, path);
        if (::fsync(fd.get()) != 0 || !move_into_place(draft, target, existing))
            throw SystemError("cannot write " + path.string());
    } catch (...) {
        ::unlink(draft.c_str());
        throw;
    }
    sync_folder(target.parent_path());
    return fd;
}

bool can_replace(int fd, const Path& path) {
    struct stat info {};
    if (::fstat(fd, &info) != 0 || info.st_nlink > 1)
        return false;
    return ::geteuid() == 0 ||
           (info.st_uid == ::geteuid() && (info.st_gid == ::getegid() || ::group_member(info.st_gid) != 0) &&
            ::access(follow_links(path).parent_path().c_str(), W_OK) == 0);
}

void make_folder(const Path& path) {
    std::error_code error;
    std::filesystem::create_directories(path, error);
    if (error)
        throw SystemError("cannot make the folder " + path.string(), error.value());
}

} // namespace jvs::os
