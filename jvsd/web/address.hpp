// Network addresses: the one to listen at, and those that browsers name.
#pragma once

#include "linux/descriptor.hpp"

#include <cstdint>
#include <optional>

namespace jvsd::web {

using namespace jvs;

struct Address {
    std::string host; ///< In lower case, and without IPv6's brackets.
    std::optional<std::uint16_t> port;

    /// Reads HOST, HOST:PORT, [IPV6] or [IPV6]:PORT.
    [[nodiscard]] static std::optional<Address> parse(std::string_view text);
    /// A socket's own end, in numbers.
    [[nodiscard]] static Address of_socket(int fd);

    /// Whether it is "localhost", or a number that never leaves this machine.
    [[nodiscard]] bool is_loopback() const;
    /// Whether it stands for every address of this machine.
    [[nodiscard]] bool is_wildcard() const { return host == "0.0.0.0" || host == "::"; }
    [[nodiscard]] std::string text() const;
};

/// A non-blocking TCP socket that listens there. Throws Error.
[[nodiscard]] os::Descriptor listen_at(const Address& address);

/// This machine's name without its domain, in lower case.
[[nodiscard]] std::string machine_name();

} // namespace jvsd::web
