#pragma once

#include "capture/diagnosis/finding.hpp"

namespace jvs::diagnosis {

/// Follows how far the host gets, from RESET to polling. Nothing here allocates.
class HostWatch {
public:
    /// A request is for a node up to 1F, or a broadcast that is not empty. A reply is the first after it.
    void on_request(const Frame& request, Duration time) noexcept;
    void on_reply(Bytes payload) noexcept;

    [[nodiscard]] Finding finding(Duration now) const noexcept;
    /// Whether this is the node that a System 573 sends its self-test's dummy packets to.
    [[nodiscard]] bool is_dummy(std::uint8_t node) const noexcept;

private:
    enum class Stage : std::uint8_t { none, reset, offered, addressed, ident, features, working };

    /// What has happened since a run of RESETs.
    struct Attempt {
        Stage stage = Stage::none;
        std::uint32_t resets = 0;
        std::uint32_t offers = 0; ///< Of addresses, since one was last taken for the first time.
        std::uint8_t offered = 0; ///< The latest of them.
        std::uint8_t taken = 0;   ///< The highest.
        bool konami = false;      ///< A board's ident says so.
        bool polled = false;
        std::array<std::uint8_t, last_node + 1> unanswered{}; ///< Requests in a row, by node.
    };

    void on_broadcast(Bytes payload, Duration time) noexcept;
    void on_reset(Duration time) noexcept;
    void reach(Stage stage) noexcept;
    [[nodiscard]] std::optional<Stage> stuck_at(Duration quiet) const noexcept;
    [[nodiscard]] std::uint8_t mute_node() const noexcept;

    Attempt attempt_;
    Stage previous_stage_ = Stage::none;
    std::uint32_t repeats_ = 0; ///< How many attempts in a row have ended at previous_stage_.
    bool previous_konami_ = false;

    std::uint8_t asked_node_ = 0;
    std::uint8_t asked_code_ = 0;
    std::optional<Duration> last_request_;
    std::array<Duration, last_node + 1> last_asked_{};
};

} // namespace jvs::diagnosis
