#include "jvsd/storage/memento.hpp"

#include "jvsd/daemon.hpp"
#include "linux/file_lock.hpp"
#include "program/log.hpp"
#include "program/places.hpp"
#include "text/fingerprint.hpp"

#include <cstring>

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

namespace jvsd {
namespace {

/// Raise it when a State changes its meaning but not its size.
constexpr int layout_version = 1;
constexpr std::size_t stamp_size = 8;

/// A pty's number is reused, and one that was made anew has another host at its other end.
std::string age_of_pty(const std::string& port) {
    struct stat info {};
    if (!os::is_pty(port) || ::stat(port.c_str(), &info) != 0)
        return "";
    return fmt::format("{}.{}", info.st_ctim.tv_sec, info.st_ctim.tv_nsec);
}

} // namespace

SurvivingMemory::SurvivingMemory(const Daemon& daemon, const std::string& name, const std::string& identity,
                                 std::size_t size)
    : size_(stamp_size + size) {
    try {
        path_ = places::default_socket(daemon.port_settings.name).replace_extension(name + ".resume");
        if (!map_file())
            throw os::SystemError("cannot use " + path_.string());
    } catch (const Error& error) {
        log::debug("{}; a crash will lose this state", error.what());
        file_ = {};
        memory_ = ::mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (memory_ == MAP_FAILED)
            throw std::bad_alloc();
    }

    const std::string stamp = text::fingerprint(fmt::format(
        "{} {} {} {} {} {}", layout_version, size, os::read_attribute("/proc/sys/kernel/random/boot_id"),
        age_of_pty(daemon.port_settings.name), daemon.state_folder.string(), identity));
    survived_ = std::memcmp(memory_, stamp.data(), stamp_size) == 0;
    if (!survived_) {
        std::memset(memory_, 0, size_);
        std::memcpy(memory_, stamp.data(), stamp_size);
    }
}

SurvivingMemory::~SurvivingMemory() {
    // A start that fails, as when the adapter is not back yet, must leave the state to the next try.
    if (file_ && !(survived_ && std::uncaught_exceptions() > 0))
        ::unlink(path_.c_str());
    ::munmap(memory_, size_);
}

void SurvivingMemory::discard_as_damaged() {
    log::warning("{} is damaged, so what the last jvsd kept there is not taken up", path_.string());
    std::memset(data(), 0, size_ - stamp_size);
    survived_ = false;
}

bool SurvivingMemory::map_file() {
    file_ = os::Descriptor(::open(path_.c_str(), O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600));
    if (!file_ || !os::try_lock(file_.get()))
        return false;
    // Room is claimed now, as a store that finds none would be a SIGBUS.
    errno = ::posix_fallocate(file_.get(), 0, static_cast<off_t>(size_));
    if (errno != 0)
        return false;
    memory_ = ::mmap(nullptr, size_, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, file_.get(), 0);
    return memory_ != MAP_FAILED;
}

void* SurvivingMemory::data() const noexcept {
    return static_cast<char*>(memory_) + stamp_size;
}

} // namespace jvsd
