#include "program/card_listing.hpp"

#include "linux/shift_jis.hpp"
#include "ps1/directory.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

namespace jvs {
namespace {

Json icon_json(const ps1::Icon& icon) {
    std::vector<std::string> palette;
    for (const std::uint32_t colour : icon.palette)
        palette.push_back("#" + text::lower(text::hex(colour, 8)));
    std::vector<std::string> frames;
    for (const auto& frame : icon.frames) {
        std::string& digits = frames.emplace_back();
        for (const std::uint8_t pixel : frame)
            digits += text::hex(pixel, 1);
    }
    return {{"palette", palette}, {"frames", frames}};
}

} // namespace

Json list_card(const ps1::CardDump& dump, Icons icons) {
    Json saves = Json::array();
    for (const ps1::Save& save : ps1::list_saves(dump.image, dump.stored_size)) {
        const ps1::SingleSave single = ps1::extract(dump.image, save);
        Json entry{{"name", os::from_shift_jis(save.name)},
                   {"title", os::from_shift_jis(single.title())},
                   {"blocks", save.blocks.size()},
                   {"first_block", save.blocks.front()}};
        if (const std::string_view comment = ps1::comment(dump, save.blocks.front()); !comment.empty())
            entry["comment"] = os::from_shift_jis(comment);
        if (!save.damage.empty())
            entry["damage"] = save.damage;
        if (icons == Icons::with)
            entry["icon"] = icon_json(single.icon());
        saves.push_back(std::move(entry));
    }
    return {{"saves", saves},
            {"free_blocks", ps1::free_blocks(dump.image).size()},
            {"formatted", ps1::is_formatted(dump.image)},
            {"container", to_words(dump.container)}};
}

} // namespace jvs
