#pragma once

#include <functional>
#include <memory>
#include <vector>

namespace jvsd {

/// Keeps a listener connected for as long as it is held.
using Connection = std::shared_ptr<void>;

/// Calls its listeners, on the main thread.
template <typename... Args>
class Signal {
public:
    [[nodiscard]] Connection connect(std::function<void(Args...)> listener) {
        std::erase_if(listeners_, [](const auto& old) { return old.expired(); });
        auto held = std::make_shared<std::function<void(Args...)>>(std::move(listener));
        listeners_.push_back(held);
        return held;
    }

    void emit(Args... args) const {
        for (const auto& listener : std::vector(listeners_)) // a copy, as a listener may connect another
            if (const auto held = listener.lock())
                (*held)(args...);
    }

private:
    std::vector<std::weak_ptr<std::function<void(Args...)>>> listeners_;
};

} // namespace jvsd
