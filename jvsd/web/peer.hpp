#pragma once

#include "linux/descriptor.hpp"

#include <array>
#include <atomic>
#include <optional>
#include <span>
#include <string_view>

namespace jvsd::web {

using namespace jvs;

/// One connection from a browser. httplib limits each read but not their number, so a request could be
/// of any size and take any time. Here the whole of it has an allowance and a deadline.
///
/// It belongs to one thread, except for the functions that say otherwise.
class Peer {
public:
    using Duration = std::chrono::nanoseconds;

    /// For a whole request to arrive, and for a whole answer or piece of a stream to be taken.
    static constexpr std::chrono::seconds patience{10};
    static constexpr std::size_t max_head_size = 16 << 10;

    explicit Peer(os::Descriptor socket) noexcept;

    [[nodiscard]] int fd() const noexcept { return socket_.get(); }

    /// Starts the clock and the allowance for a request's line and headers.
    void expect_request() noexcept;
    void expect_body(std::size_t size) noexcept { allowance_ = size; }

    [[nodiscard]] bool allowance_is_spent() const noexcept { return allowance_ == 0; }

    /// Returns 0 at the end of the connection, the allowance or the time.
    [[nodiscard]] std::size_t read(std::span<char> buffer) noexcept;
    [[nodiscard]] bool write(std::string_view bytes) const noexcept;
    /// Closing with input unread would reset the connection, and the browser would lose our refusal.
    void part() noexcept;

    /// While this lasts, the wait is for the daemon and not for the browser, so evict() fails.
    class Busy {
    public:
        /// Throws Error if the peer has been evicted.
        explicit Busy(Peer& peer);
        Busy(const Busy&) = delete;
        Busy& operator=(const Busy&) = delete;
        ~Busy() { peer_->state_ = State::waiting; }

    private:
        Peer* peer_;
    };

    /// For any thread: since when we have waited for the browser, if we do.
    [[nodiscard]] std::optional<Duration> waiting_since() const noexcept;
    /// For any thread: hangs up, unless it is busy.
    bool evict() noexcept;
    /// For any thread: ends every wait for the browser, now and later.
    void hang_up() const noexcept;

private:
    enum class State : std::uint8_t { waiting, busy, evicted };

    bool receive() noexcept;

    os::Descriptor socket_;
    std::atomic<State> state_ = State::waiting;
    std::atomic<Duration> since_ = os::now();
    Duration deadline_{};
    std::size_t allowance_ = 0;
    std::array<char, 4096> buffer_{};
    std::string_view unread_;
};

} // namespace jvsd::web
