// The files that hold a whole card.
#pragma once

#include <jvs/ps1/card.hpp>

#include <string>
#include <vector>

namespace jvs::ps1 {

enum class Container : std::uint8_t { raw, dexdrive, vgs, psp, magazine };

/// No card or save is larger, whatever its container.
inline constexpr std::size_t max_card_file_size = 0xF40 + card_size;

/// A card, and what its file held besides.
struct CardDump {
    Container container = Container::raw;
    std::vector<std::uint8_t> header;
    CardImage image{};
    /// Files may leave off unused blocks at the end, which then read as zeros.
    std::size_t stored_size = card_size;
};

/// Recognises a container by its content. Throws Error, saying what the file is and what would work;
/// `name` is for that message.
[[nodiscard]] CardDump parse_card(Bytes file, const std::string& name);

/// The file for a card, in a container that can be written. A header of its own kind is kept.
[[nodiscard]] std::vector<std::uint8_t> serialize(const CardDump& dump);

/// A PSP's file is signed, and the magazine's header is not documented.
[[nodiscard]] bool can_write(Container container) noexcept;

/// "raw", "gme", "vgs", "vmp" or "psx".
[[nodiscard]] std::string_view to_words(Container container) noexcept;

/// What a DexDrive's user noted about a block (1 to 15), in no certain encoding.
[[nodiscard]] std::string_view comment(const CardDump& dump, std::size_t block) noexcept;

} // namespace jvs::ps1
