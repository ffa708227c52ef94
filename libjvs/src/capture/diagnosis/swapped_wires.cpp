// Swapped wires invert start and stop bits too, so a UART cuts the stream in the wrong places and
// loses bits: the frames cannot be recovered. But the ways in which frames begin are few, so we work
// out what a UART makes of each, and look for those images.
#include "capture/diagnosis/swapped_wires.hpp"

#include "protocol/rules.hpp"
#include "text/text.hpp"

#include <algorithm>
#include <set>

namespace jvs::diagnosis {
namespace {

using Images = std::set<std::string, std::less<>>;
using Levels = std::vector<bool>;

/// Images are measured without their zeros, which a slow host gives in plenty too. Shorter ones turn
/// up by chance at a wrong speed, and longer ones are spoiled when the two clocks differ a little.
constexpr std::size_t shortest_image = 3;
constexpr std::size_t longest_image = 4;
constexpr std::size_t character_bits = 10;

/// Where a UART looks for the next start bit after a stop bit that was low. Chips differ.
enum class Recovery : std::uint8_t { next_edge, that_bit, next_bit };

/// The inverted line, a level a bit: `lead` bits of idling, then characters `gap` bits apart.
Levels inverted_line(Bytes wire, std::size_t lead, std::size_t gap) {
    Levels line(lead, false);
    for (const std::uint8_t byte : wire) {
        line.push_back(true);
        for (unsigned bit = 0; bit < 8; ++bit)
            line.push_back((byte >> bit & 1U) == 0);
        line.insert(line.end(), 1 + gap, false);
    }
    return line;
}

std::string receive(const Levels& line, Recovery recovery) {
    std::string received;
    std::size_t at = 0;
    const auto skip = [&](bool level) {
        while (at < line.size() && line[at] == level)
            ++at;
    };
    for (skip(true); at + character_bits - 1 <= line.size(); skip(true)) {
        unsigned byte = 0;
        for (unsigned bit = 0; bit < 8; ++bit)
            byte |= line[at + 1 + bit] ? 1U << bit : 0U;
        received += static_cast<char>(byte);
        at += character_bits - 1;
        if (recovery == Recovery::next_edge || byte == 0) // every chip waits for a break to end
            skip(false);
        else if (recovery == Recovery::next_bit)
            ++at;
    }
    return received;
}

/// The start of `bytes`, up to their `count`th byte that is not zero; empty if they have fewer.
std::string_view start_of(std::string_view bytes, std::size_t count) {
    for (std::size_t size = 1; size <= bytes.size(); ++size)
        if (bytes[size - 1] != '\0' && --count == 0)
            return bytes.substr(0, size);
    return {};
}

void add_image(std::string_view received, Images& images) {
    for (const std::size_t size : {longest_image, shortest_image}) {
        if (const std::string_view image = start_of(received, size); !image.empty()) {
            images.emplace(image);
            return;
        }
    }
}

void add_images(Bytes opening, std::size_t longest_lead, Images& images) {
    for (std::size_t lead = 0; lead <= longest_lead; ++lead)
        for (const std::size_t gap : {0, 1, 2, 3, 20})
            for (const Recovery recovery : {Recovery::next_edge, Recovery::that_bit, Recovery::next_bit})
                add_image(receive(inverted_line(opening, lead, gap), recovery), images);

    // Behind a converter that frames the bytes afresh, only their data bits are inverted.
    std::string complement(text::as_text(opening));
    std::ranges::transform(complement, complement.begin(),
                           [](char byte) { return static_cast<char>(~byte); });
    add_image(complement, images);
}

Images make_images() {
    Images images;
    // A host that gets no answer sends only these two. Its driver may come on just before SYNC.
    for (const auto& request : {reset_request, {code::setaddr, 1}})
        add_images(WireFrame(broadcast_node, request).bytes(), 3, images);

    // Beside a board that works there are polls, and replies that begin with status and report.
    for (std::uint8_t count = 3; count <= 48; ++count) {
        for (std::uint8_t players = 1; players <= 2; ++players)
            add_images(std::array<std::uint8_t, 6>{sync_byte, 1, count, code::swinp, players, 2}, 0, images);
        add_images(std::array<std::uint8_t, 5>{sync_byte, master_node, count, 1, 1}, 0, images);
    }
    return images;
}

} // namespace

bool looks_swapped(Bytes noise) {
    static const Images images = make_images();
    std::size_t found = 0;
    for (std::string_view rest = text::as_text(noise); !rest.empty(); rest.remove_prefix(1))
        if (images.contains(start_of(rest, shortest_image)) || images.contains(start_of(rest, longest_image)))
            ++found;
    return found >= 2;
}

} // namespace jvs::diagnosis
