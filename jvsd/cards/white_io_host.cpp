#include "jvsd/cards/white_io_host.hpp"

#include "jvsd/daemon.hpp"
#include "program/log.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

using State = SlotStatus::State;

constexpr std::array<std::string_view, 4> state_names{"empty", "inserting", "inserted", "missing"};

bool holds_file(const SlotStatus& status) {
    return status.state == State::inserted || status.state == State::inserting;
}

void create_if_missing(const Mount& mount) {
    std::error_code error;
    if (mount.read_only || std::filesystem::exists(mount.file, error) || error)
        return;
    storage::create_card(mount.file, os::Existing::refuse);
    log::info("{} was missing, so it was made as a new, formatted card", mount.file.string());
}

} // namespace

bool WhiteIoHost::Remembered::is_sound() const noexcept {
    return std::ranges::all_of(slot, [](const Slot& each) {
        return each.file.back() == '\0' && is_sound_flag(each.read_only) && is_sound_flag(each.changed) &&
               is_sound_flag(each.ejected) && is_sound_flag(each.unstored);
    });
}

WhiteIoHost::WhiteIoHost(Daemon& daemon, const DeviceSpec& spec) : daemon_(&daemon), spec_text_(spec.text()) {
    spec.options.allow_only({"card1", "card2", "read-only1", "read-only2", "eject-after"});
    for (std::size_t index = 0; index < slots; ++index) {
        if (const auto* value = spec.options.find(fmt::format("card{}", index + 1)))
            first_mounts_[index].file = value->path();
        if (const auto* value = spec.options.find(fmt::format("read-only{}", index + 1)))
            first_mounts_[index].read_only = value->boolean();
        spec_text_ += first_mounts_[index].file; // a relative name depends on where we were started
    }
    if (const auto* value = spec.options.find("eject-after"))
        eject_after_ =
            std::chrono::duration_cast<Duration>(std::chrono::duration<double>(value->number(0.1, 3600)));
}

void WhiteIoHost::open(std::size_t position) {
    memento_.emplace(*daemon_, fmt::format("cards{}", position + 1), spec_text_);
    if (memento_->survived())
        board_.resume((*memento_)->slot[0].unstored || (*memento_)->slot[1].unstored);
    for (std::size_t index = 0; index < slots; ++index)
        open_slot(index);
}

void WhiteIoHost::open_slot(std::size_t index) {
    Remembered::Slot& remembered = (*memento_)->slot[index];
    CardSlot& slot = slots_[index].emplace(
        daemon_->loop,
        CardSlot::Wiring{.label = fmt::format("slot {}", index + 1),
                         .backup_folder = daemon_->state_folder / "backups",
                         .eject_after = eject_after_,
                         .seat = [this, index](ps1::Card* card) { board_.insert(index, card); },
                         .on_bus = [this](const auto& job) { daemon_->bus.run([&](Responder&) { job(); }); },
                         .on_change = [this, index](const SlotStatus& status) { on_change(index, status); }},
        remembered.unstored);

    const Mount& first = first_mounts_[index];
    const Mount mount = remembered.changed ? Mount{remembered.file.data(), remembered.read_only} : first;
    statuses_[index].mount = mount;
    try {
        if (!mount.file.empty() && !remembered.ejected) {
            if (mount.file == first.file)
                create_if_missing(mount);
            slot.insert_first(mount);
            statuses_[index].state = State::inserted;
        }
    } catch (const Error& error) {
        if (mount.file == first.file)
            throw;
        log::warning("slot {} stays empty: {}", index + 1, error.what());
    }
    slot.start();
}

void WhiteIoHost::update_options(profile::Value& options) const {
    for (std::size_t index = 0; index < slots; ++index) {
        const std::string card = fmt::format("card{}", index + 1);
        options.remove(card);
        if (!holds_file(statuses_[index]))
            continue;
        const Mount& mount = statuses_[index].mount;
        options.put(profile::from_flag(options.where, card, mount.file));
        options.put(profile::from_flag(options.where, fmt::format("read-only{}", index + 1),
                                       mount.read_only ? "true" : "false"));
    }
}

bool WhiteIoHost::is_in_the_way_of(const HostedDevice& arriving) const {
    const auto is_held = [this](const Mount& wanted) {
        return std::ranges::any_of(statuses_, [&](const SlotStatus& status) {
            std::error_code error;
            return holds_file(status) && equivalent(status.mount.file, wanted.file, error);
        });
    };
    const auto* reader = dynamic_cast<const WhiteIoHost*>(&arriving);
    return reader && std::ranges::any_of(reader->first_mounts_, is_held);
}

void WhiteIoHost::on_change(std::size_t index, const SlotStatus& status) {
    statuses_[index] = status;
    Remembered::Slot& remembered = (*memento_)->slot[index];
    remembered.file[status.mount.file.native().copy(remembered.file.data(), PATH_MAX - 1)] = '\0';
    remembered.read_only = status.mount.read_only;
    remembered.ejected = status.state == State::empty;
    remembered.changed = true;

    Json event = describe_slot(index);
    event["event"] = "card";
    event["device"] = daemon_->rack.position_of(&board_).value_or(0) + 1;
    daemon_->control.publish(event);
}

Json WhiteIoHost::describe_slot(std::size_t index) const {
    const SlotStatus& status = statuses_[index];
    return {{"slot", index + 1},
            {"state", state_names.at(static_cast<std::size_t>(status.state))},
            {"file", status.state == State::empty ? Json() : Json(status.mount.file.string())},
            {"read_only", status.state != State::empty && status.mount.read_only},
            {"error", status.error.empty() ? Json() : Json(status.error)}};
}

void WhiteIoHost::describe(Json& entry) {
    for (std::size_t index = 0; index < slots; ++index) {
        const SlotStatus& status = statuses_[index];
        std::string words = status.state == State::empty ? "empty" : status.mount.file.string();
        if (status.state == State::inserting || status.state == State::missing)
            words += fmt::format(" ({})", state_names.at(static_cast<std::size_t>(status.state)));
        if (status.state != State::empty && status.mount.read_only)
            words += " (read-only)";
        if (!status.error.empty())
            words += "; write failed: " + status.error;
        entry["cards"].push_back(describe_slot(index));
        entry["summary"].push_back(Json::array({fmt::format("slot {}", index + 1), words}));
    }
}

} // namespace jvsd
