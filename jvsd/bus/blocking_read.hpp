#pragma once

#include <jvs/link/frame.hpp>

#include <atomic>

#include <pthread.h>

namespace jvsd {

using namespace jvs;

/// Sleeping in read() itself answers a request sooner than poll() and then read() do. This is such a
/// sleep that another thread can end: it makes the descriptor non-blocking, in case the read has yet to
/// begin, and sends a signal, in case it has.
class BlockingRead {
public:
    /// For the thread that will read.
    void prepare() noexcept;

    /// Takes what Port::open_reader gave. It returns no bytes if `has_other_work()`, once it is
    /// interrupted, or on any trouble with the port, which is for poll() to tell.
    template <typename Check>
    [[nodiscard]] Bytes read(int fd, std::span<std::uint8_t> buffer, Check has_other_work) noexcept {
        sleeping_in_ = fd;
        const Bytes received = has_other_work() ? Bytes{} : sleep_in(fd, buffer);
        sleeping_in_ = -1;
        return received;
    }

    /// Call it once `has_other_work()` is true. The descriptor must not be closed meanwhile.
    void interrupt() const noexcept;

private:
    static Bytes sleep_in(int fd, std::span<std::uint8_t> buffer) noexcept;

    pthread_t reader_{};
    std::atomic<int> sleeping_in_ = -1;
};

} // namespace jvsd
