// The saves on a card. Names and titles are the card's own bytes, unchecked.
#pragma once

#include "ps1/single_save.hpp"

#include <jvs/ps1/card.hpp>

namespace jvs::ps1 {

struct Save {
    std::string name;
    /// In the order of the save, as far as its links can be followed. Never empty.
    std::vector<std::size_t> blocks;
    /// Why it is not whole; empty if it is.
    std::string damage;
};

[[nodiscard]] bool is_formatted(const CardImage& image) noexcept;
/// Whether it is formatted, and most of its entries make sense.
[[nodiscard]] bool has_directory(const CardImage& image);

/// `stored_size` is how much of the card its file held.
[[nodiscard]] std::vector<Save> list_saves(const CardImage& image, std::size_t stored_size = card_size);
[[nodiscard]] std::vector<std::size_t> free_blocks(const CardImage& image);

/// Everything that is wrong with a card, a sentence each.
[[nodiscard]] std::vector<std::string> find_faults(const CardImage& image,
                                                   std::size_t stored_size = card_size);

[[nodiscard]] SingleSave extract(const CardImage& image, const Save& save);
/// Throws Error, and changes nothing, if the name is taken or there is no room.
void add(CardImage& image, const SingleSave& save);
/// Marks the blocks as deleted, as a console does. Those that another save claims too are left.
void remove(CardImage& image, const Save& save);

} // namespace jvs::ps1
