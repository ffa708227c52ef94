#pragma once

#include <jvs/slave/device.hpp>

namespace jvs {

/// A device's place on the bus: its address, and the packet rules that all boards share.
class Node {
public:
    /// A device that has machine_commands() has a second node for them, which serves nothing else.
    enum class Role : bool { board, machine };

    explicit Node(Device& device, Role role = Role::board) noexcept : device_(&device), role_(role) {}

    [[nodiscard]] Device& device() const noexcept { return *device_; }
    /// 0 while it has none.
    [[nodiscard]] std::uint8_t address() const noexcept { return address_; }
    [[nodiscard]] std::string_view host_ident() const noexcept;

    void reset();
    void set_address(std::uint8_t address);

    /// Each returns the reply for the wire, which stays good until the node's next reply.
    [[nodiscard]] Bytes take_address(std::uint8_t address);
    [[nodiscard]] Bytes answer(const Frame& request);

    /// Whether a request consists of whole commands that this node has.
    [[nodiscard]] bool understands(Bytes request) const noexcept;

private:
    [[nodiscard]] Call next_call(Bytes& request) const noexcept;
    [[nodiscard]] bool reply_fits(Bytes request) const;
    [[nodiscard]] std::size_t data_size(const Call& call) const;
    [[nodiscard]] Status run_all(Bytes request, Writer& reports);
    [[nodiscard]] std::optional<Report> run(const Call& call, Writer& data);
    [[nodiscard]] Report store_host_ident(Bytes text);
    [[nodiscard]] Bytes reply(Status status, Bytes reports = {});

    Device* device_;
    Role role_;
    std::uint8_t address_ = 0;
    WireFrame last_reply_;
    std::array<std::uint8_t, max_ident_size> host_ident_{};
    std::size_t host_ident_size_ = 0;
};

} // namespace jvs
