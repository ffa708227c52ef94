#pragma once

#include "jvsd/web/address.hpp"

#include <vector>

namespace jvsd::web {

/// Decides who may speak to the server. Each check throws Refusal.
class Guard {
public:
    /// `address` is the one that the user gave. An empty `token` means that none is needed.
    Guard(const Address& address, std::string token);

    /// A site that points its own name at this machine would count as our page's origin, so the Host
    /// header must be a name of ours, or `reached`, the address to which the browser connected.
    /// The port may be any, as it is through a tunnel.
    void check_host(const std::string& host, const Address& reached) const;
    /// Browsers say which site's page is asking. Other programs say nothing, and need not be checked.
    static void check_origin(const std::string& origin, const std::string& host);
    void check_token(std::string_view authorization) const;

private:
    std::vector<std::string> names_;
    std::string token_;
};

} // namespace jvsd::web
