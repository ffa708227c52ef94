#include "linux/file_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

namespace jvs::os {

bool try_lock(int fd) noexcept {
    return ::flock(fd, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK;
}

void unlock(int fd) noexcept {
    ::flock(fd, LOCK_UN);
}

bool is_same_file(int fd, const Path& path) noexcept {
    struct stat open_file {};
    struct stat named {};
    return ::fstat(fd, &open_file) == 0 && ::stat(path.c_str(), &named) == 0 &&
           open_file.st_dev == named.st_dev && open_file.st_ino == named.st_ino;
}

LockFile::LockFile(Path path, const std::string& if_held) : path_(std::move(path)) {
    // Its last holder may remove the file between our open and our lock.
    do {
        fd_ = Descriptor(::open(path_.c_str(), O_RDONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0644));
        if (!fd_)
            throw SystemError("cannot make " + path_.string());
        if (!try_lock(fd_.get()))
            throw Error(if_held);
    } while (!is_same_file(fd_.get(), path_));
}

LockFile::~LockFile() {
    if (fd_)
        ::unlink(path_.c_str());
}

} // namespace jvs::os
