#include "jvsd/input/router.hpp"

namespace jvsd {
namespace {

using mapping::Change;

/// A mouse reports up to 8,000 times a second, and no client wants to hear of each.
constexpr Duration axis_news_interval = std::chrono::milliseconds(20);

} // namespace

Router::Router(Daemon& daemon)
    : daemon_(&daemon), clock_(daemon.loop,
                               [this] {
                                   due_.reset();
                                   update({}, Cause::player);
                                   flush();
                               }),
      axis_news_(daemon.loop, [this] { announce_axes(); }) {
    daemon.bus.set_inbox(this);
}

Router::~Router() {
    unbind({});
    daemon_->bus.set_inbox(nullptr);
}

std::vector<mapping::Board> Router::boards() const {
    const Rack& rack = daemon_->rack;
    std::vector<mapping::Board> boards;
    for (std::size_t position = 0; position < rack.size(); ++position) {
        const auto* board = dynamic_cast<const IoBoard*>(&rack[position].device());
        boards.push_back(
            {rack[position].name(), rack.inputs(position), board ? board->features().outputs : 0U});
    }
    return boards;
}

bool Router::is_current() const {
    return std::ranges::equal(devices_, daemon_->rack.slots(), {},
                              [](const Bound& bound) { return bound.slot.lock(); });
}

void Router::bind(const std::vector<mapping::Binding>& bindings,
                  std::span<const mapping::ControlChange> held) {
    mapping::Mapper mapper(bindings);
    std::vector<Change> fresh;
    mapper.update(held, Cause::plugging, os::now(), fresh);
    unbind(fresh);

    for (std::size_t position = 0; position < daemon_->rack.size(); ++position)
        devices_.push_back(bind_device(position, bindings));
    mapper_ = std::move(mapper);
    pending_ = std::move(fresh);
    flush();
}

Router::Bound Router::bind_device(std::size_t position, const std::vector<mapping::Binding>& bindings) const {
    std::vector<mapping::Destination> keys;
    for (const mapping::Binding& binding : bindings)
        if (binding.destination.position == position && binding.destination.rows != 0)
            keys.push_back(binding.destination);

    const auto& slot = daemon_->rack.slots()[position];
    Bound bound{slot, &slot->host->device()};
    if (!keys.empty()) {
        bound.scanner = std::make_unique<Scanner>(dynamic_cast<IoBoard&>(*bound.device), keys, *slot);
        daemon_->bus.run([&](Responder&) { bound.device->set_observer(bound.scanner.get()); });
    }
    return bound;
}

void Router::unbind(const std::vector<Change>& fresh) {
    daemon_->bus.run([](Responder&) {}); // empties the queue, which speaks of the old devices
    std::vector<Change> news;
    for (const Change& change : mapper_.undo()) {
        const Bound& bound = devices_[change.destination.position];
        const auto position = bound.slot.expired() ? std::nullopt : daemon_->rack.position_of(bound.device);
        if (!position)
            continue;
        Change moved = change;
        moved.destination.position = *position;
        if (change.destination.rows != 0 ||
            std::ranges::find(fresh, moved.destination, &Change::destination) == fresh.end()) {
            daemon_->bus.run([&](Responder&) { apply(change); });
            news.push_back(moved);
        }
    }
    for (const Bound& bound : devices_)
        if (const auto slot = bound.scanner ? bound.slot.lock() : nullptr)
            daemon_->bus.run([&](Responder&) { bound.device->set_observer(slot.get()); });

    devices_.clear();
    moved_axes_.clear();
    for (const Change& change : news)
        announce(change);
}

std::span<const Change> Router::update(std::span<const mapping::ControlChange> happened, Cause cause) {
    const std::size_t before = pending_.size();
    mapper_.update(happened, cause, os::now(), pending_);
    return std::span(pending_).subspan(before);
}

void Router::flush() {
    if (!pending_.empty()) {
        hand_over();
        for (const Change& change : std::exchange(pending_, {}))
            announce(change);
    }
    if (std::exchange(due_, mapper_.deadline()) == mapper_.deadline())
        return;
    if (due_)
        clock_.start(*due_ - os::now());
    else
        clock_.cancel();
}

/// The bus thread is woken only for what does not fit, and for coins and medals, which are news.
void Router::hand_over() {
    const auto is_news = [](const Change& change) { return counts_presses(change.destination); };
    if (queued_ + pending_.size() <= queue_size && std::ranges::none_of(pending_, is_news)) {
        for (const Change& change : pending_)
            std::ignore = queue_.push(change);
        queued_ += pending_.size();
        return;
    }
    daemon_->bus.run([this](Responder&) {
        for (const Change& change : pending_)
            apply(change);
    });
}

void Router::drain() noexcept {
    for (std::size_t count = queued_; count != 0; --count, --queued_)
        if (const auto change = queue_.pop())
            apply(*change);
}

void Router::apply(const Change& change) noexcept {
    const mapping::Destination& to = change.destination;
    Device& device = *devices_[to.position].device;
    if (to.eject)
        return;
    if (to.rows != 0) {
        devices_[to.position].scanner->matrix.set(to, change.value != 0);
        return;
    }
    auto value = static_cast<std::uint32_t>(change.value);
    if (change.relative) {
        const std::uint32_t before = device.get(to.input).value_or(0);
        switch (to.input.kind) {
        case Input::Kind::rotary: value = (before + value) & 0xFFFFU; break;
        case Input::Kind::payout: value = before - std::min(before, value); break;
        default: value += before; break;
        }
    }
    device.set(to.input, value);
}

/// Boards announce their own coins and medals, and a matrix's switches follow the host.
void Router::announce(const Change& change) {
    const mapping::Destination& to = change.destination;
    if (to.eject)
        daemon_->eject_wanted.emit(to.position, to.input.unit);
    if (counts_presses(to) || to.rows != 0)
        return;
    const Target target{to.position, to.input};
    if (input_limit(to.input.kind) != 0xFFFF) {

        daemon_->rack.announce(target, static_cast<std::uint32_t>(change.value));
    } else if (std::ranges::find(moved_axes_, target) == moved_axes_.end()) {
        moved_axes_.push_back(target);
        if (!axis_news_.running())
            axis_news_.start(axis_news_interval);
    }
}

void Router::announce_axes() {
    std::vector<std::uint32_t> values(moved_axes_.size());
    daemon_->bus.run([&](Responder&) {
        for (std::size_t i = 0; i < values.size(); ++i)
            values[i] = daemon_->rack[moved_axes_[i].position].device().get(moved_axes_[i].input).value_or(0);
    });
    const std::vector<Target> axes = std::exchange(moved_axes_, {});
    for (std::size_t i = 0; i < axes.size(); ++i)
        daemon_->rack.announce(axes[i], values[i]);
}

} // namespace jvsd
