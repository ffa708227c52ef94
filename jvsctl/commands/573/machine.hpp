#pragma once

#include "jvsctl/arguments.hpp"

#include "k573/host/boot.hpp"

namespace jvsctl {

/// A modelled 573 that is plugged into a port.
class Machine {
public:
    explicit Machine(const PortArguments& arguments);

    [[nodiscard]] k573::Driver& driver() noexcept { return driver_; }

    /// Throws Error if no board answered.
    void require_any(const k573::Enumeration& found) const;
    /// Throws Error, saying what was found instead, unless there is a board of this kind.
    [[nodiscard]] k573::Target require(const k573::Enumeration& found, k573::FoundBoard::Kind kind) const;

private:
    std::string port_;
    std::unique_ptr<Bus> bus_;
    k573::MainBoard board_;
    k573::Driver driver_;
};

} // namespace jvsctl
