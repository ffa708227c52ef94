#pragma once

#include <jvs/slave/device.hpp>

namespace jvs {

/// A row of coin slots or of hoppers: counts that stop at both ends, each with a condition.
class Counters {
public:
    struct Counter {
        std::uint32_t count = 0;
        std::uint8_t condition = 0;
    };

    /// The inputs that stand for a count and its condition, and the event that tells of a new count.
    struct Kinds {
        Input::Kind count;
        Input::Kind condition;
        Event::Kind event;
    };

    Counters(std::size_t size, Kinds kinds, Observer& observer)
        : counters_(size), kinds_(kinds), observer_(&observer) {}

    [[nodiscard]] std::size_t size() const noexcept { return counters_.size(); }
    /// Zero past the end.
    [[nodiscard]] Counter operator[](std::size_t index) const noexcept {
        return index < size() ? counters_[index] : Counter{};
    }

    void list(std::vector<Input>& inputs) const;
    [[nodiscard]] std::optional<std::uint32_t> get(Input input) const noexcept;
    /// The input must be one that get() knows.
    void set(Input input, std::uint32_t value);

    /// Serves a command of the form `slot, amount`. `sign` is 1 or -1, and `first` the first slot's number.
    Report adjust(Reader arguments, int sign, std::size_t first = 1);

private:
    void store(std::size_t index, std::int64_t count);

    std::vector<Counter> counters_;
    Kinds kinds_;
    Observer* observer_;
};

} // namespace jvs
