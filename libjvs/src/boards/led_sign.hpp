#pragma once

#include <jvs/boards/io_board.hpp>

namespace jvs {

/// The LED sign of a CyberLead cabinet. A game asks whether the sign holds its pictures, uploads
/// them a page at a time if not, and from then on picks scenes.
class LedSign {
public:
    struct Place {
        std::uint8_t plane = 0;
        std::uint8_t bank = 0;
        std::uint8_t page = 0;

        bool operator==(const Place&) const = default;
    };

    LedSign(bool strict_hash, Observer& observer);

    [[nodiscard]] const SignState& state() const noexcept { return state_; }
    /// Empty if it was never uploaded.
    [[nodiscard]] Bytes page(Place place) const noexcept;

    Report set_scene(Reader arguments);
    Report check(Reader arguments, Writer& data) noexcept;
    Report upload(Bytes arguments, Writer& data);
    Report finish();
    /// An upload that was under way will not be finished.
    void abandon();

private:
    using Word = std::array<std::uint8_t, 8>;

    struct Page {
        Place place;
        std::array<std::uint8_t, 64> bytes{};
    };

    [[nodiscard]] bool store(Place place, Bytes bytes) noexcept;
    void end_upload(std::optional<Word> data_id);

    SignState state_;
    std::vector<Page> pages_; // the first state_.pages are in use
    std::optional<Word> asked_for_;
    bool strict_hash_;
    Observer* observer_;
};

} // namespace jvs
