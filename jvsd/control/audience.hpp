#pragma once

#include "jvsd/control/session.hpp"

namespace jvsd {

/// The clients that follow one stream.
class Audience {
public:
    void add(Session& session);
    [[nodiscard]] bool empty() const noexcept;
    void send(const Json& value) const;

private:
    std::vector<std::weak_ptr<Session>> sessions_;
};

} // namespace jvsd
