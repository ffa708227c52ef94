#pragma once

#include "capture/packet.hpp"

#include <vector>

namespace jvs::capture {

/// A copy of a request, split into commands, that replies can be tried against.
class Request {
public:
    struct Match {
        bool fits = false;
        Bytes unexplained;
    };

    Request() = default;
    Request(const Request&) = delete; // the steps point into the payload
    Request& operator=(const Request&) = delete;

    void assign(Bytes payload, CommandTable vendor);
    /// Shares out a reply's payload among the steps, which then borrow from it.
    Match answer_with(Bytes reply);

    [[nodiscard]] Bytes payload() const noexcept { return payload_; }
    [[nodiscard]] std::span<const Step> steps() const noexcept { return steps_; }
    [[nodiscard]] bool has_unknown_command() const noexcept {
        return !steps_.empty() && !steps_.back().call.command;
    }

private:
    std::vector<std::uint8_t> payload_;
    CommandTable vendor_;
    std::vector<Step> steps_;
};

} // namespace jvs::capture
