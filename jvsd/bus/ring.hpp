#pragma once

#include <atomic>
#include <cstddef>
#include <optional>
#include <vector>

namespace jvsd {

/// A bounded queue from one thread to one other. Neither ever waits, and only construction allocates.
template <typename Item, std::size_t Capacity>
class Ring {
    static_assert((Capacity & (Capacity - 1)) == 0, "the counters wrap, so this must be a power of two");

public:
    /// Returns false, and drops the item, if the ring is full.
    bool push(const Item& item) noexcept {
        const std::size_t pushed = pushed_.load(std::memory_order_relaxed);
        if (pushed - popped_.load(std::memory_order_acquire) == Capacity)
            return false;
        items_[pushed % Capacity] = item;
        pushed_.store(pushed + 1, std::memory_order_release);
        return true;
    }

    std::optional<Item> pop() noexcept {
        const std::size_t popped = popped_.load(std::memory_order_relaxed);
        if (popped == pushed_.load(std::memory_order_acquire))
            return std::nullopt;
        const Item item = items_[popped % Capacity];
        popped_.store(popped + 1, std::memory_order_release);
        return item;
    }

private:
    std::vector<Item> items_ = std::vector<Item>(Capacity);
    std::atomic<std::size_t> pushed_ = 0;
    std::atomic<std::size_t> popped_ = 0;
};

} // namespace jvsd
