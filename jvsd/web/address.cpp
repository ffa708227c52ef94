#include "jvsd/web/address.hpp"

#include "text/text.hpp"

#include <array>
#include <memory>

#include <arpa/inet.h>
#include <netdb.h>
#include <unistd.h>

namespace jvsd::web {
namespace {

/// How a socket that serves both families shows an IPv4 address.
constexpr std::string_view mapped_prefix = "::ffff:";

std::string next_step(int error) {
    switch (error) {
    case EADDRINUSE: return "; stop the program that has this port, or choose another";
    case EADDRNOTAVAIL: return "; give one of this machine's addresses, or 0.0.0.0 for all of them";
    case EACCES: return "; choose a port above 1023";
    default: return "";
    }
}

} // namespace

std::optional<Address> Address::parse(std::string_view text) {
    const bool bracketed = text.starts_with('[');
    const std::size_t end = bracketed ? text.find(']') : std::min(text.find(':'), text.size());
    if (end == std::string_view::npos)
        return std::nullopt;
    Address address{text::lower(bracketed ? text.substr(1, end - 1) : text.substr(0, end))};
    if (address.host.empty())
        return std::nullopt;

    const std::string_view rest = text.substr(bracketed ? end + 1 : end);
    if (rest.empty())
        return address;
    const auto port = rest.starts_with(':') ? text::parse_integer(rest.substr(1)) : std::nullopt;
    if (!port || !std::in_range<std::uint16_t>(*port))
        return std::nullopt;
    address.port = static_cast<std::uint16_t>(*port);
    return address;
}

Address Address::of_socket(int fd) {
    sockaddr_storage storage{};
    auto* const address = reinterpret_cast<sockaddr*>(&storage);
    socklen_t size = sizeof storage;
    std::array<char, NI_MAXHOST> host{};
    std::array<char, NI_MAXSERV> port{};
    if (::getsockname(fd, address, &size) != 0 ||
        ::getnameinfo(address, size, host.data(), host.size(), port.data(), port.size(),
                      NI_NUMERICHOST | NI_NUMERICSERV) != 0)
        throw os::SystemError("cannot read a socket's address");

    std::string_view number = host.data();
    if (number.starts_with(mapped_prefix))
        number.remove_prefix(mapped_prefix.size());
    return {std::string(number), static_cast<std::uint16_t>(std::stoi(port.data()))};
}

bool Address::is_loopback() const {
    in_addr number{};
    if (::inet_pton(AF_INET, host.c_str(), &number) == 1)
        return ntohl(number.s_addr) >> 24U == IN_LOOPBACKNET;
    return host == "localhost" || host == "::1";
}

std::string Address::text() const {
    const std::string name = host.find(':') != std::string::npos ? "[" + host + "]" : host;
    return port ? name + ":" + std::to_string(*port) : name;
}

os::Descriptor listen_at(const Address& address) {
    const std::string failure = "cannot serve the web page at " + address.text();
    const addrinfo hints{.ai_flags = AI_NUMERICSERV, .ai_socktype = SOCK_STREAM};
    addrinfo* found = nullptr;
    const std::string port = std::to_string(address.port.value_or(0));
    if (const int code = ::getaddrinfo(address.host.c_str(), port.c_str(), &hints, &found); code != 0)
        throw Error(failure + ": " + ::gai_strerror(code) + next_step(EADDRNOTAVAIL));
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, ::freeaddrinfo);

    int error = EADDRNOTAVAIL;
    for (const addrinfo* entry = found; entry && error != EADDRINUSE; entry = entry->ai_next) {
        os::Descriptor fd(::socket(entry->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
        const int yes = 1;
        if (fd && ::setsockopt(fd.get(), SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes) == 0 &&
            ::bind(fd.get(), entry->ai_addr, entry->ai_addrlen) == 0 && ::listen(fd.get(), SOMAXCONN) == 0)
            return fd;
        error = errno;
    }
    throw Error(os::SystemError(failure, error).what() + next_step(error));
}

std::string machine_name() {
    std::array<char, 256> name{};
    ::gethostname(name.data(), name.size() - 1);
    return text::lower(text::split(name.data(), '.').front());
}

} // namespace jvsd::web
