// One save, apart from any card, and the files that hold one.
#pragma once

#include <jvs/link/frame.hpp>

#include <string>
#include <vector>

namespace jvs::ps1 {

/// 16 by 16 pixels in one to three frames.
struct Icon {
    /// As 0xRRGGBBAA.
    std::array<std::uint32_t, 16> palette{};
    /// A palette index for each pixel, in reading order.
    std::vector<std::array<std::uint8_t, 256>> frames;
};

struct SingleSave {
    std::string name;
    std::vector<std::uint8_t> data; ///< 1 to 15 whole blocks.

    /// In Shift-JIS. Both are empty for a save without the usual first frame.
    [[nodiscard]] std::string_view title() const;
    [[nodiscard]] Icon icon() const;
};

[[nodiscard]] bool is_single_save(Bytes file);

/// Recognises .mcs, .psv, Action Replay and bare saves by their content. A bare one is named `bare_name`.
/// Throws Error, saying what the file is and what would work; `file_name` is for that message.
[[nodiscard]] SingleSave parse_save(Bytes file, const std::string& file_name, const std::string& bare_name);

/// As a .mcs file: a directory entry, then the data.
[[nodiscard]] std::vector<std::uint8_t> to_mcs(const SingleSave& save);

} // namespace jvs::ps1
