#include "jvsd/calendar/bookkeeper.hpp"

#include "program/log.hpp"

namespace jvsd {
namespace {

constexpr auto retry_interval = std::chrono::seconds(1);

std::uint32_t ahead_of(std::uint32_t next_sub) {
    return std::min(next_sub + Bookkeeper::serials_ahead, k573::max_sub_id + 1);
}

} // namespace

Bookkeeper::Bookkeeper(os::EventLoop& main_loop, const os::Path& state_folder, std::uint32_t main,
                       std::uint32_t first_sub, std::function<void(const Note&)> on_note)
    : ledger_(state_folder, main), first_sub_(ledger_.first_unspent().value_or(first_sub)),
      next_sub_(first_sub_), on_note_(std::move(on_note)), worker_(main_loop),
      bell_watch_(worker_.loop, bell_.fd(), [this](std::uint32_t) { take_notes(); }),
      retry_timer_(worker_.loop, [this] { take_notes(); }) {
    commit(ahead_of(next_sub_));
    worker_.start("jvsd-ledger");
}

Bookkeeper::~Bookkeeper() {
    worker_.stop();
    while (const auto note = notes_.pop())
        file(*note);
    try {
        commit(next_sub_);
    } catch (const Error& error) {
        log::error("{}; the latest entries are lost, and some serials will be skipped", error.what());
    }
}

void Bookkeeper::note(const Note& note) noexcept {
    // A stalled disk lets only serials_ahead serials out, so this always leaves room for their notes.
    if (!note.provisioning.sub && waiting_ >= capacity / 2)
        return;
    ++waiting_;
    notes_.push(note);
    bell_.ring();
}

void Bookkeeper::take_notes() {
    bell_.clear();
    std::vector<Note> taken;
    while (const auto note = notes_.pop()) {
        --waiting_;
        file(*note);
        taken.push_back(*note);
    }
    try {
        if (lines_changed_)
            commit(ahead_of(next_sub_));
        complaint_.clear();
    } catch (const Error& error) {
        if (std::exchange(complaint_, error.what()) != error.what())
            log::error("{}; trying again, and meanwhile no serial past {} is given out", error.what(),
                       spent_below_ - 1);
        retry_timer_.start(retry_interval);
    }
    for (const Note& note : taken)
        worker_.tell([this, note] { on_note_(note); });
}

void Bookkeeper::file(const Note& note) {
    const k573::Provisioning& provisioning = note.provisioning;
    next_sub_ = note.next_sub;
    // A game that only read the clock and the area has provisioned nothing.
    if (!provisioning.sub && (provisioning.record().empty() || lines_.size() >= capacity))
        return;
    storage::LedgerEntry entry = storage::to_entry(provisioning, note.time);
    if (std::exchange(latest_number_, provisioning.number) != provisioning.number)
        lines_.emplace_back();
    else
        entry.time = lines_.back().entry.time;
    lines_.back().entry = std::move(entry);
    lines_changed_ = true;
}

void Bookkeeper::commit(std::uint32_t first_unspent) {
    ledger_.commit(first_unspent, lines_);
    spent_below_ = first_unspent;
    lines_changed_ = false;
    if (!lines_.empty())
        lines_.erase(lines_.begin(), lines_.end() - 1);
}

} // namespace jvsd
