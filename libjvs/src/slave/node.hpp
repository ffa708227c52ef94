#pragma once

#include <jvs/slave/device.hpp>

namespace jvs {

/// A device's place on the bus: its address, and the packet rules that all boards share.
class Node {
public:
    explicit Node(Device& device) noexcept : device_(&device) {}

    [[nodiscard]] Device& device() const noexcept { return *device_; }
    /// 0 while it has none.
    [[nodiscard]] std::uint8_t address() const noexcept { return address_; }
    [[nodiscard]] std::string_view host_ident() const noexcept;

    void reset();
    void set_address(std::uint8_t address);

    /// Each returns the reply for the wire, which stays good until the node's next reply.
    [[nodiscard]] Bytes take_address(std::uint8_t address);
    [[nodiscard]] Bytes answer(const Frame& request);

private:
    [[nodiscard]] bool reply_fits(Bytes request) const;
    [[nodiscard]] std::size_t data_size(const Call& call) const;
    [[nodiscard]] Status run_all(Bytes request, Writer& reports);
    [[nodiscard]] std::optional<Report> run(const Call& call, Writer& data);
    [[nodiscard]] Report store_host_ident(Bytes text);
    [[nodiscard]] Bytes reply(Status status, Bytes reports = {});

    Device* device_;
    std::uint8_t address_ = 0;
    WireFrame last_reply_;
    std::array<std::uint8_t, max_ident_size> host_ident_{};
    std::size_t host_ident_size_ = 0;
};

} // namespace jvs
