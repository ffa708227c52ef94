#pragma once

#include "capture/diagnosis/finding.hpp"

namespace jvs::diagnosis {

/// Follows whether bytes come through whole. Only fault() allocates.
class LineWatch {
public:
    /// A frame came whole, so whatever noise came before it is past.
    void on_good_frame(Duration time) noexcept;
    /// A frame was damaged, on its way to us or to another.
    void on_damage(Duration time) noexcept;
    /// Bytes that ended no good frame.
    void on_noise(Bytes bytes, Duration time) noexcept;
    /// The last `size` bytes of noise were a frame in all but its checksum.
    void on_bad_checksum(std::size_t size) noexcept;

    /// The last `unfinished` bytes of noise may yet become a frame.
    [[nodiscard]] std::optional<State> fault(Duration now, std::size_t unfinished) const;

private:
    struct Noise {
        Duration time{};
        std::uint8_t byte = 0;
        bool framed = false;
    };
    struct Damage {
        Duration time{};
        std::uint64_t good_frames = 0; ///< Before it.
    };

    [[nodiscard]] std::optional<State> noise_fault(Duration now, std::size_t unfinished) const;

    std::array<Noise, 256> noise_{};                ///< A ring.
    std::uint64_t noise_size_ = 0;                  ///< Since the last good frame.
    std::uint64_t framed_size_ = 0;                 ///< How much of that was framed.
    std::array<std::optional<Damage>, 3> damage_{}; ///< The latest first.
    std::uint64_t good_frames_ = 0;
    Duration last_good_frame_{};
};

} // namespace jvs::diagnosis
