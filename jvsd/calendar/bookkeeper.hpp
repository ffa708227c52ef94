#pragma once

#include "jvsd/bus/ring.hpp"
#include "jvsd/storage/worker.hpp"
#include "storage/ledger.hpp"

namespace jvsd {

/// Keeps the ledger for a calendar, on a thread of its own.
///
/// A few serials ahead are marked as spent on the disk before any is given out. So no reply waits, a crash
/// can skip serials but never repeat one, and a clean exit hands back those that were not used.
class Bookkeeper {
public:
    static constexpr std::uint32_t serials_ahead = 16;

    /// A conversation as it stood, with the calendar's next serial at the time.
    struct Note {
        k573::Provisioning provisioning;
        std::chrono::sys_seconds time;
        std::uint32_t next_sub = 0;
    };

    /// `first_sub` counts only if the ledger has nothing for `main`. `on_note` is called on the main thread,
    /// once the note is in the ledger or has failed to get there. Throws Error.
    Bookkeeper(os::EventLoop& main_loop, const os::Path& state_folder, std::uint32_t main,
               std::uint32_t first_sub, std::function<void(const Note&)> on_note);
    /// The calendar must have left the bus.
    ~Bookkeeper();

    /// The serial that the calendar starts from.
    [[nodiscard]] std::uint32_t first_sub() const noexcept { return first_sub_; }

    /// These two are for the bus thread.
    [[nodiscard]] bool may_issue(std::uint32_t sub) const noexcept { return sub < spent_below_; }
    void note(const Note& note) noexcept;

private:
    static constexpr std::size_t capacity = 256;

    void take_notes();
    void file(const Note& note);
    void commit(std::uint32_t first_unspent);

    storage::Ledger ledger_;
    std::uint32_t first_sub_;
    std::uint32_t next_sub_;
    std::atomic<std::uint32_t> spent_below_ = 0;
    std::function<void(const Note&)> on_note_;

    /// Those that are not on the disk yet, and the latest, which may still change.
    std::vector<storage::Ledger::Line> lines_;
    std::uint32_t latest_number_ = 0;
    bool lines_changed_ = false;
    std::string complaint_;

    Ring<Note, capacity> notes_;
    std::atomic<std::size_t> waiting_ = 0;
    os::Doorbell bell_;
    Worker worker_;
    os::Watch bell_watch_;
    os::Timer retry_timer_;
};

} // namespace jvsd
