#pragma once

#include "jvsd/cards/buffered_card.hpp"
#include "jvsd/control/pending_answer.hpp"
#include "jvsd/storage/worker.hpp"
#include "linux/file_watch.hpp"
#include "storage/card_file.hpp"

#include <jvs/link/bus.hpp>

namespace jvsd {

/// A card file, and how to mount it.
struct Mount {
    os::Path file;
    bool read_only = false;
};

struct SlotStatus {
    enum class State : std::uint8_t { empty, inserting, inserted, missing };

    State state = State::empty;
    Mount mount;       ///< In an empty slot, the card that was there last.
    std::string error; ///< Why the latest write failed.
};

/// One slot of a White I/O, and the file in it. Each has a thread of its own, so that a stalled USB stick
/// holds up nothing else. The public functions are for the main thread.
class CardSlot {
public:
    /// How long a slot stays empty between two cards, so that a game notices the change.
    static constexpr Duration swap_gap = std::chrono::milliseconds(1500);

    struct Wiring {
        std::string label; ///< "slot 1"
        os::Path backup_folder;
        std::optional<Duration> eject_after;
        /// Called on the bus thread, to put a card in or (null) take it out.
        std::function<void(ps1::Card*)> seat;
        /// Runs a job on the bus thread.
        std::function<void(const std::function<void()>&)> on_bus;
        /// Called on the main thread.
        std::function<void(const SlotStatus&)> on_change;
    };

    CardSlot(os::EventLoop& main_loop, Wiring wiring, std::atomic<bool>& unstored);
    ~CardSlot();

    /// Before start(): mounts a card at once. Throws Error.
    void insert_first(const Mount& mount);
    void start();

    /// Answered once the card is in. If it cannot be had, the slot is left as it was.
    void insert(Mount mount, PendingAnswer answer);
    /// Answered once the card is out, with any write in progress finished.
    void eject(PendingAnswer answer);
    /// Answered with the saves on the card.
    void list(PendingAnswer answer);

private:
    struct Arrival {
        Mount mount;
        std::unique_ptr<storage::CardFile> file;
        PendingAnswer answer;
    };

    Arrival open(const Mount& mount, PendingAnswer answer);
    void begin_insertion(const Mount& mount, const PendingAnswer& answer);
    void finish_insertion();
    void take_out();
    void attend();
    void store_pending_write();
    void save(const BufferedCard::Write& write);
    void back_up();
    void look_for_file();
    void report(SlotStatus::State state);

    Wiring wiring_;
    Worker worker_;
    BufferedCard card_;
    SlotStatus status_;
    std::unique_ptr<storage::CardFile> file_;
    std::optional<Arrival> arrival_;
    /// The file as it was inserted, until a backup of that has been made.
    std::string not_backed_up_;
    Duration empty_until_{};
    os::Watch bell_watch_;
    os::FileWatch file_watch_;
    os::Timer insertion_timer_;
    os::Timer eject_timer_;
};

} // namespace jvsd
