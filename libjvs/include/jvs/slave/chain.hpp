#pragma once

#include <jvs/link/bus.hpp>
#include <jvs/slave/device.hpp>

#include <memory>

namespace jvs {

/// Emulated devices, daisy-chained. Frames go in and replies come out; only construction and
/// add() allocate. It is not thread-safe.
///
/// A position counts from 0 at the device nearest the host. The farthest takes address 1.
class Chain {
public:
    Chain();
    Chain(Chain&&) noexcept;
    Chain& operator=(Chain&&) noexcept;
    ~Chain();

    /// Adds a device, which must outlive the chain, at the far end. Throws UsageError past 31.
    /// Node 00 goes to the first device that has machine_commands().
    void add(Device& device);
    [[nodiscard]] std::size_t size() const noexcept;

    /// Serves a frame heard on the bus, whoever it is for. Returns the reply as it goes on the wire,
    /// good until the next call, or nothing if the chain must stay silent.
    [[nodiscard]] Bytes handle(const Frame& frame);

    /// The level to show the host. Apply it before sending the reply that changed it.
    [[nodiscard]] Sense sense() const noexcept;
    /// The level from real boards beyond the far end. While they are unaddressed, SETADDR is theirs.
    void set_downstream(Sense sense) noexcept;

    /// The speed that the host chose with COMMCHG. RESET restores the standard one.
    [[nodiscard]] std::uint32_t baud() const noexcept;
    /// Overrides that speed, for when the host has evidently gone back to another.
    void set_baud(std::uint32_t baud) noexcept;

    /// A device's address, or 0 while it has none.
    [[nodiscard]] std::uint8_t address(std::size_t position) const;
    /// Gives a device the address that it had before a restart, or in a saved state.
    void set_address(std::size_t position, std::uint8_t address);
    /// What the host told a device with MAINID. These bytes come from the bus unchecked.
    [[nodiscard]] std::string_view host_ident(std::size_t position) const;

private:
    struct State;
    std::unique_ptr<State> state_;
};

} // namespace jvs
