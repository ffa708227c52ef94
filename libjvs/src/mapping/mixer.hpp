#pragma once

#include <cstdint>
#include <optional>
#include <vector>

namespace jvs::mapping {

/// One value that several sources drive. Of those that are not at rest, the last to move decides,
/// so a switch stays on until all have let go.
class Mixer {
public:
    /// No value means that the source is at rest.
    void set(std::uint64_t origin, std::optional<double> value) {
        std::erase_if(active_, [&](const Source& source) { return source.origin == origin; });
        if (value)
            active_.push_back({origin, *value});
    }

    [[nodiscard]] double value_or(double rest) const noexcept {
        return active_.empty() ? rest : active_.back().value;
    }

private:
    struct Source {
        std::uint64_t origin;
        double value;
    };

    std::vector<Source> active_;
};

} // namespace jvs::mapping
