#pragma once

#include "jvsd/daemon.hpp"
#include "jvsd/input/scanner.hpp"
#include "mapping/mapper.hpp"

namespace jvsd {

/// Takes logical controls through the layout and into the rack's devices.
class Router {
public:
    using Cause = mapping::Mapper::Cause;

    explicit Router(Daemon& daemon);
    Router(const Router&) = delete;
    Router& operator=(const Router&) = delete;
    ~Router();

    /// The rack as it is now, for mapping::bind.
    [[nodiscard]] std::vector<mapping::Board> boards() const;
    /// Whether the rack still holds the devices that the last bind() saw.
    [[nodiscard]] bool is_current() const;

    /// Changes to other bindings, given all that the controllers hold. What is on both before and
    /// after never goes off.
    void bind(const std::vector<mapping::Binding>& bindings, std::span<const mapping::ControlChange> held);

    /// Works out what follows, and returns it. Nothing reaches a device until flush().
    std::span<const mapping::Change> update(std::span<const mapping::ControlChange> happened, Cause cause);
    /// One job for the bus thread, so that no poll sees half of a report.
    void flush();

private:
    [[nodiscard]] std::vector<const Device*> devices() const;
    [[nodiscard]] Scanner* scanner_of(const Device& device) const noexcept;
    void place_matrices(const std::vector<mapping::Binding>& bindings);
    void apply(const mapping::Change& change) noexcept;
    void announce(const mapping::Change& change);
    void announce_axes();
    void publish(const Target& target, std::uint32_t value) const;

    Daemon* daemon_;
    std::vector<const Device*> devices_; ///< Only to compare: they may be gone.
    std::vector<std::unique_ptr<Scanner>> scanners_;
    mapping::Mapper mapper_{{}};
    std::vector<mapping::Change> pending_;
    std::optional<Duration> due_;
    os::Timer clock_;
    std::vector<Target> moved_axes_;
    os::Timer axis_news_;
};

} // namespace jvsd
