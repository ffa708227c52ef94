#pragma once

#include "jvsd/daemon.hpp"
#include "jvsd/input/scanner.hpp"
#include "mapping/mapper.hpp"

namespace jvsd {

/// Takes logical controls through the layout and into the rack's devices.
class Router final : Inbox {
public:
    using Cause = mapping::Mapper::Cause;

    explicit Router(Daemon& daemon);
    Router(const Router&) = delete;
    Router& operator=(const Router&) = delete;
    ~Router() override;

    /// The rack as it is now, for mapping::bind.
    [[nodiscard]] std::vector<mapping::Board> boards() const;
    /// Whether the rack is as the last bind() found it.
    [[nodiscard]] bool is_current() const;

    /// Changes to other bindings, given all that the controllers hold. What is on both before and
    /// after never goes off.
    void bind(const std::vector<mapping::Binding>& bindings, std::span<const mapping::ControlChange> held);

    /// Works out what follows, and returns it. Nothing reaches a device until flush().
    std::span<const mapping::Change> update(std::span<const mapping::ControlChange> happened, Cause cause);
    /// Hands it all over at once, so that no poll sees half of a report.
    void flush();

private:
    static constexpr std::size_t queue_size = 1024;

    /// A device as the last bind() found it. The rack may have moved or dropped it since.
    struct Bound {
        std::weak_ptr<Rack::Slot> slot;
        Device* device;
        std::unique_ptr<Scanner> scanner;
    };

    [[nodiscard]] Bound bind_device(std::size_t position,
                                    const std::vector<mapping::Binding>& bindings) const;
    /// Undoes what the old bindings did to the devices that remain, except what `fresh` will set.
    void unbind(const std::vector<mapping::Change>& fresh);
    void hand_over();
    void drain() noexcept override;
    void apply(const mapping::Change& change) noexcept;
    void announce(const mapping::Change& change);
    void announce_axes();

    Daemon* daemon_;
    std::vector<Bound> devices_;
    mapping::Mapper mapper_{{}};
    std::vector<mapping::Change> pending_;
    Ring<mapping::Change, queue_size> queue_;
    std::atomic<std::size_t> queued_ = 0; ///< Counts only whole reports.
    std::optional<Duration> due_;
    os::Timer clock_;
    std::vector<Target> moved_axes_;
    os::Timer axis_news_;
};

} // namespace jvsd
