#include "jvsd/control/audience.hpp"

#include <algorithm>

namespace jvsd {

void Audience::add(Session& session) {
    std::erase_if(sessions_, [&](const auto& old) { return old.expired() || old.lock().get() == &session; });
    sessions_.push_back(session.weak_from_this());
    session.attachment("stream") = true; // keeps it open after it has said all it has to say
}

bool Audience::empty() const noexcept {
    return std::all_of(sessions_.begin(), sessions_.end(),
                       [](const auto& session) { return session.expired(); });
}

void Audience::send(const Json& value) const {
    if (empty())
        return;
    const std::string line = to_line(value);
    for (const auto& follower : sessions_)
        if (const auto session = follower.lock())
            session->send(line);
}

} // namespace jvsd
