#include "jvsd/devices/chain_change.hpp"

#include "jvsd/daemon.hpp"
#include "program/log.hpp"

namespace jvsd {
namespace {

using Slot = Rack::Slot;
using Slots = Rack::Slots;

bool holds(const Slots& slots, const std::shared_ptr<Slot>& slot) {
    return std::ranges::find(slots, slot) != slots.end();
}

/// What it takes to bring back a device that had to go before its replacement could open.
class Understudy {
public:
    Understudy(Daemon& daemon, std::size_t position)
        : position_(position), given_spec_(daemon.rack.spec(position)), present_spec_(given_spec_),
          state_(daemon.rack.snapshot(position)) {
        daemon.rack[position].update_options(present_spec_.options);
    }

    /// Those nearer the host go first.
    void step_in(Daemon& daemon) const {
        if (!state_.connected) // a calendar that has served its one cabinet must not meet the next
            return;
        const std::size_t position = std::min(position_, daemon.rack.size());
        const auto slot = std::make_shared<Slot>(daemon, present_spec_);
        slot->spec = given_spec_;
        slot->host->open(position);
        Slots slots = daemon.rack.slots();
        slots.insert(slots.begin() + static_cast<std::ptrdiff_t>(position), slot);
        daemon.rack.install(slots);
        daemon.bus.run([&](Responder& responder) {
            for (const auto& [input, value] : state_.inputs)
                if (input.kind != Input::Kind::pad_button) // whoever held it could not release it
                    slot->host->device().set(input, value);
            daemon.rack.chain().set_address(position, state_.address);
            responder.follow_chain();
        });
    }

private:
    std::size_t position_;
    DeviceSpec given_spec_;
    DeviceSpec present_spec_;
    Rack::Snapshot state_;
};

void bring_back(Daemon& daemon, const std::vector<Understudy>& understudies) {
    for (const Understudy& understudy : understudies) {
        try {
            understudy.step_in(daemon);
        } catch (const Error& error) {
            log::error("a device of the old chain could not be put back: {}", error.what());
        }
    }
    if (!understudies.empty())
        daemon.devices_changed.emit();
}

} // namespace

void ChainChange::keep(std::size_t position) {
    const auto& slot = daemon_->rack.slots().at(position);
    if (holds(slots_, slot))
        throw UsageError(
            fmt::format("device {} is named twice; give its profile to add another", position + 1));
    Rack::append(slots_, slot);
}

void ChainChange::add(DeviceSpec spec) {
    Rack::append(slots_, std::make_shared<Slot>(*daemon_, std::move(spec)));
}

void ChainChange::finish() {
    if (slots_.empty())
        throw UsageError("a chain needs a device; give one, such as generic");
    for (auto& slot : slots_)
        for (const auto& running : daemon_->rack.slots())
            if (is_new(slot) && !holds(slots_, running) && running->spec.text() == slot->spec.text())
                slot = running;
}

bool ChainChange::is_new(const std::shared_ptr<Slot>& slot) const {
    return !holds(daemon_->rack.slots(), slot);
}

bool ChainChange::changes_anything() const {
    return slots_ != daemon_->rack.slots();
}

void ChainChange::apply() {
    Rack& rack = daemon_->rack;
    // The others stay on the bus until every new device has opened, so that a failure costs them nothing.
    Slots staying;
    std::vector<Understudy> understudies;
    for (std::size_t position = 0; position < rack.size(); ++position) {
        const auto& running = rack.slots()[position];
        const auto blocked = [&](const auto& slot) {
            return is_new(slot) && running->host->is_in_the_way_of(*slot->host);
        };
        if (!holds(slots_, running) && std::ranges::any_of(slots_, blocked))
            understudies.emplace_back(*daemon_, position);
        else
            staying.push_back(running);
    }
    if (!understudies.empty())
        rack.install(staying);
    staying.clear();

    try {
        for (std::size_t position = 0; position < slots_.size(); ++position)
            if (is_new(slots_[position]))
                slots_[position]->host->open(position);
    } catch (const std::exception&) {
        slots_.clear(); // lets go of the locks that the new ones got
        bring_back(*daemon_, understudies);
        throw;
    }
    rack.install(slots_);
    daemon_->devices_changed.emit();
}

} // namespace jvsd
