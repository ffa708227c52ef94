#include "ps1/container.hpp"

#include "ps1/directory.hpp"
#include "ps1/foreign_files.hpp"
#include "ps1/frames.hpp"
#include "ps1/single_save.hpp"

#include <jvs/error.hpp>

#include <algorithm>

namespace jvs::ps1 {
namespace {

using namespace std::string_view_literals;

struct Layout {
    Container container;
    std::string_view name;
    std::string_view signature;
    std::size_t header_size;
    /// How a new header begins.
    std::string_view start;
};

// In the order of Container. Offsets are from psx-spx and MemcardRex.
constexpr auto layouts = std::to_array<Layout>({
    {Container::raw, "raw", "MC", 0, ""},
    {Container::dexdrive, "gme", "123-456-STD", 0xF40, "123-456-STD\0\0\0\0\0\0\0\1\0\1"sv},
    {Container::vgs, "vgs", "VgsM", 0x40, "VgsM\1\0\0\0\1\0\0\0\1\0\0\0\0\2"sv},
    {Container::psp, "vmp", "\0PMV"sv, 0x80, ""},
    {Container::magazine, "psx", "PSV", 0x100, ""},
});

constexpr std::size_t directory_size = first_bad_list_frame * frame_size;
constexpr std::size_t pocketstation_size = 131'232;

namespace dexdrive {
constexpr std::size_t states = 0x15;
constexpr std::size_t links = 0x25;
constexpr std::size_t comments = 0x40;
constexpr std::size_t comment_size = 256;
} // namespace dexdrive

const Layout& layout_of(Container container) noexcept {
    return layouts[static_cast<std::size_t>(container)];
}

const Layout* recognise(Bytes file) {
    for (const Layout& layout : layouts)
        if (has_mark(file, 0, layout.signature))
            return &layout;
    const Layout& wiped = layout_of(Container::dexdrive);
    return file.size() == max_card_file_size && has_mark(file, wiped.header_size, "MC") ? &wiped : nullptr;
}

/// The layout of a file without a signature, which only an unformatted card has.
const Layout& unformatted(Bytes file, const std::string& name) {
    if (const std::string_view what = explain_foreign(file); !what.empty())
        throw Error(name + " " + std::string(what));
    if (is_single_save(file))
        throw Error(name + " is a single save, not a card; put it on one with 'jvsctl card import CARD " +
                    name + "'");
    if (file.size() == pocketstation_size)
        throw Error(name +
                    " looks like a Vita's encrypted PocketStation file; export it as a raw card first");
    if (file.size() != card_size)
        throw Error(name + (file.size() > max_card_file_size ? " is too large for" : " is not") +
                    " a PlayStation 1 card; give a raw image of 128 KiB, or a .gme, .vgs or .vmp file");
    return layout_of(Container::raw);
}

} // namespace

CardDump parse_card(Bytes file, const std::string& name) {
    const Layout* marked = recognise(file);
    const Layout& layout = marked ? *marked : unformatted(file, name);
    if (file.size() > layout.header_size + card_size)
        throw Error(name + " is too large: it begins as a " + std::string(layout.name) + " card, which has " +
                    std::to_string(layout.header_size + card_size) + " bytes; cut a copy to that size");
    if (file.size() < layout.header_size + directory_size)
        throw Error(name + " is cut off before the end of its directory; copy it again from its source");

    const Bytes header = file.first(layout.header_size);
    const Bytes stored = file.subspan(layout.header_size);
    CardDump dump{layout.container, {header.begin(), header.end()}, {}, stored.size()};
    std::ranges::copy(stored, dump.image.begin());
    // Two letters alone would let any short text file pass for a card, and be written over.
    if (stored.size() < card_size && !has_directory(dump.image))
        throw Error(name + " is not a PlayStation 1 card: it is too short, and has no directory");
    return dump;
}

std::vector<std::uint8_t> serialize(const CardDump& dump) {
    const Layout& layout = layout_of(dump.container);
    std::vector<std::uint8_t> file = dump.header;
    if (file.size() != layout.header_size)
        file.assign(layout.header_size, 0);
    if (!has_mark(file, 0, layout.signature))
        std::ranges::copy(text::as_bytes(layout.start), file.begin());
    if (dump.container == Container::dexdrive) {
        for (std::size_t frame = 0; frame <= save_blocks; ++frame) {
            file[dexdrive::states + frame] = frame_of(dump.image, frame)[0];
            file[dexdrive::links + frame] = frame_of(dump.image, frame)[8];
        }
    }
    file.insert(file.end(), dump.image.begin(), dump.image.end());
    return file;
}

bool can_write(Container container) noexcept {
    return container != Container::psp && container != Container::magazine;
}

std::string_view to_words(Container container) noexcept {
    return layout_of(container).name;
}

std::string_view comment(const CardDump& dump, std::size_t block) noexcept {
    if (dump.container != Container::dexdrive || dump.header.size() != layout_of(dump.container).header_size)
        return "";
    return text_field(dump.header, dexdrive::comments + (block - 1) * dexdrive::comment_size,
                      dexdrive::comment_size);
}

} // namespace jvs::ps1
