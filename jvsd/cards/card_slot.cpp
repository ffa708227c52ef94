#include "jvsd/cards/card_slot.hpp"

#include "program/card_listing.hpp"
#include "program/log.hpp"
#include "ps1/directory.hpp"
#include "storage/card_backups.hpp"

#include <nlohmann/json.hpp>

#include <unistd.h>

namespace jvsd {
namespace {

using State = SlotStatus::State;
using Access = storage::CardFile::Access;

bool is_there(const os::Path& file) {
    return ::access(file.c_str(), F_OK) == 0;
}

/// The write with which a game greets a card. It saves nothing.
bool is_greeting(const BufferedCard::Write& write) {
    return write.first_frame == ps1::scratch_frame && write.frames.size() == ps1::frame_size &&
           std::ranges::count(write.frames, 0xFF) == ps1::frame_size;
}

} // namespace

CardSlot::CardSlot(os::EventLoop& main_loop, Wiring wiring, std::atomic<bool>& unstored)
    : wiring_(std::move(wiring)), worker_(main_loop), card_(unstored),
      bell_watch_(worker_.loop, card_.bell().fd(), [this](std::uint32_t) { attend(); }),
      file_watch_(worker_.loop, [this] { attend(); }),
      insertion_timer_(worker_.loop, [this] { finish_insertion(); }), eject_timer_(worker_.loop, [this] {
          if (card_.pending())
              return attend();
          take_out();
          report(State::empty);
      }) {}

CardSlot::~CardSlot() {
    worker_.stop();
    store_pending_write();
    if (arrival_)
        arrival_->answer.refuse(Error("the White I/O was removed before the card went in"));
}

void CardSlot::insert_first(const Mount& mount) {
    arrival_ = open(mount, {});
    finish_insertion();
}

void CardSlot::start() {
    worker_.start("jvsd-card");
}

void CardSlot::insert(Mount mount, PendingAnswer answer) {
    worker_.loop.post(
        [this, mount = std::move(mount), answer = std::move(answer)] { begin_insertion(mount, answer); });
}

void CardSlot::eject(PendingAnswer answer) {
    worker_.loop.post([this, answer = std::move(answer)] {
        take_out();
        report(State::empty);
        answer.succeed();
    });
}

void CardSlot::list(PendingAnswer answer) {
    worker_.loop.post([this, answer = std::move(answer)] {
        answer.answer_with([this] {
            const auto& file = arrival_ ? arrival_->file : file_;
            if (!file)
                throw Error(wiring_.label + " is empty");
            return list_card(file->dump(), Icons::with);
        });
    });
}

CardSlot::Arrival CardSlot::open(const Mount& mount, PendingAnswer answer) {
    auto file = std::make_unique<storage::CardFile>(mount.file,
                                                    mount.read_only ? Access::read_only : Access::read_write);
    if (!mount.read_only && !file->is_writable())
        log::warning("{}: {} cannot be written, so a game's saves will fail", wiring_.label,
                     mount.file.string());
    for (const std::string& fault : ps1::find_faults(file->dump().image, file->dump().stored_size))
        log::warning("{}: {}: {}", wiring_.label, mount.file.string(), fault);
    return {mount, std::move(file), std::move(answer)};
}

void CardSlot::begin_insertion(const Mount& mount, const PendingAnswer& answer) {
    try {
        if (const auto& held = arrival_ ? arrival_->file : file_; held && held->is(mount.file)) {
            take_out(); // or its own lock would refuse it
            report(State::empty);
        }
        Arrival arrival = open(mount, answer);
        take_out();
        arrival_ = std::move(arrival);
    } catch (const std::exception& error) {
        return answer.refuse(error);
    }
    if (os::now() >= empty_until_)
        return finish_insertion();
    status_.mount = mount;
    report(State::inserting);
    insertion_timer_.start(empty_until_ - os::now());
}

void CardSlot::finish_insertion() {
    const PendingAnswer answer = arrival_->answer;
    file_ = std::move(arrival_->file);
    status_.mount = arrival_->mount;
    arrival_.reset();

    not_backed_up_ = file_->contents();
    card_.load(file_->dump().image);
    file_watch_.follow(file_->path());
    wiring_.on_bus([this] { wiring_.seat(&card_); });
    log::info("{}: inserted {}{}", wiring_.label, file_->path().string(),
              status_.mount.read_only ? ", read-only" : "");
    report(State::inserted);
    answer.succeed();
}

void CardSlot::take_out() {
    insertion_timer_.cancel();
    if (arrival_)
        arrival_->answer.refuse(
            Error("another request for " + wiring_.label + " came before the card was in"));
    arrival_.reset();

    for (bool is_out = false; !is_out;) {
        store_pending_write();
        wiring_.on_bus([&] {
            is_out = !card_.pending();
            if (is_out)
                wiring_.seat(nullptr);
        });
    }
    eject_timer_.cancel();
    status_.error.clear();
    if (!file_)
        return;
    log::info("{}: ejected {}", wiring_.label, file_->path().string());
    file_.reset();
    empty_until_ = os::now() + swap_gap;
}

void CardSlot::attend() {
    card_.bell().clear();
    store_pending_write();
    look_for_file();
}

void CardSlot::store_pending_write() {
    const auto write = card_.pending();
    if (!write)
        return;
    std::string error;
    try {
        save(*write);
    } catch (const std::exception& failure) {
        error = failure.what();
    }
    if (std::exchange(status_.error, error) != error) {
        if (!error.empty())
            log::error("{}: write failed: {}", wiring_.label, error);
        report(status_.state);
    }
    card_.finish_write(error.empty());
}

void CardSlot::save(const BufferedCard::Write& write) {
    if (!file_)
        throw Error(status_.mount.file.string() + " has vanished");
    // A game that cannot greet a card will not read it either.
    if (is_greeting(write) && (status_.mount.read_only || !file_->is_writable()))
        return;
    if (status_.mount.read_only)
        throw Error(file_->path().string() + " is mounted read-only");

    back_up();
    file_->save(card_.after_write());
    file_watch_.follow(file_->path());
    if (wiring_.eject_after && !is_greeting(write))
        eject_timer_.start(*wiring_.eject_after);
}

/// A full state folder must not cost a player the save itself.
void CardSlot::back_up() {
    if (not_backed_up_.empty())
        return;
    try {
        const os::Path backup = storage::back_up_card(wiring_.backup_folder, file_->path(), not_backed_up_);
        log::info("{}: the card as it was inserted is kept in {}", wiring_.label, backup.string());
        not_backed_up_.clear();
    } catch (const std::exception& error) {
        log::warning("{}: no backup could be made: {}", wiring_.label, error.what());
    }
}

void CardSlot::look_for_file() {
    const Mount mount = status_.mount;
    if (status_.state == State::inserted && !is_there(mount.file)) {
        card_.set_missing();
        file_.reset(); // an open file would keep its stick from being unmounted
        empty_until_ = os::now() + swap_gap;
        log::warning("{}: {} has vanished, so the game sees no card until it is back", wiring_.label,
                     mount.file.string());
        report(State::missing);
    } else if (status_.state == State::missing && os::now() >= empty_until_ && is_there(mount.file)) {
        begin_insertion(mount, {});
        if (status_.state == State::missing)
            empty_until_ = os::now() + swap_gap;
    }
}

void CardSlot::report(State state) {
    status_.state = state;
    worker_.tell([this, status = status_] { wiring_.on_change(status); });
}

} // namespace jvsd
