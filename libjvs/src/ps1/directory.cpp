#include "ps1/directory.hpp"

#include "ps1/entry.hpp"

#include <jvs/error.hpp>

namespace jvs::ps1 {
namespace {

using std::to_string;

Entry entry_of(const CardImage& image, std::size_t block) {
    return Entry::read(frame_of(image, block));
}

bool holds(const Save& save, std::size_t block) {
    return std::ranges::find(save.blocks, block) != save.blocks.end();
}

std::size_t count_holders(const std::vector<Save>& saves, std::size_t block) {
    return std::ranges::count_if(saves, [&](const Save& save) { return holds(save, block); });
}

/// Adds the blocks that follow a save's first, and returns what is wrong with the chain.
std::string follow_links(const CardImage& image, Save& save) {
    const Entry head = entry_of(image, save.blocks.front());
    Entry entry = head;
    while (entry.next != 0) {
        const std::size_t next = entry.next;
        const std::string link =
            "block " + to_string(save.blocks.back()) + " links to block " + to_string(next);
        if (next > save_blocks)
            return link + ", which no card has";
        if (holds(save, next))
            return link + ", which makes a loop";
        if (entry.state == Entry::last)
            return link + ", but is marked as the last";
        entry = entry_of(image, next);
        if (!entry.continues_a_save())
            return link + (entry.is_free() ? ", which is free" : ", which does not continue a save");
        save.blocks.push_back(next);
    }
    if (head.size != save.blocks.size() * block_size)
        return "its size is " + to_string(head.size) + " bytes, but it has " +
               text::plural(save.blocks.size(), "block");
    return entry.state == Entry::middle ? "its last block is marked as a middle one" : "";
}

} // namespace

bool is_formatted(const CardImage& image) noexcept {
    return has_mark(image, 0, "MC");
}

bool has_directory(const CardImage& image) {
    std::size_t sensible = 0;
    for (std::size_t block = 1; block <= save_blocks; ++block)
        sensible += entry_of(image, block).has_known_state() ? 1 : 0;
    return is_formatted(image) && sensible > save_blocks / 2;
}

std::vector<Save> list_saves(const CardImage& image, std::size_t stored_size) {
    std::vector<Save> saves;
    for (std::size_t block = 1; block <= save_blocks && is_formatted(image); ++block) {
        const Entry entry = entry_of(image, block);
        if (entry.state != Entry::first)
            continue;
        Save save{std::string(entry.name), {block}};
        save.damage = follow_links(image, save);
        if (save.damage.empty() && (std::ranges::max(save.blocks) + 1) * block_size > stored_size)
            save.damage = "it reaches past the end of the file";
        saves.push_back(std::move(save));
    }
    return saves;
}

std::vector<std::size_t> free_blocks(const CardImage& image) {
    std::vector<std::size_t> blocks;
    for (std::size_t block = 1; block <= save_blocks && is_formatted(image); ++block)
        if (entry_of(image, block).is_free())
            blocks.push_back(block);
    return blocks;
}

std::vector<std::string> find_faults(const CardImage& image, std::size_t stored_size) {
    if (!is_formatted(image))
        return {"the card is not formatted"};
    std::vector<std::string> faults;
    for (std::size_t index = 0; index < checksummed_frames; ++index)
        if (const Bytes frame = frame_of(image, index); frame.back() != frame_checksum(frame))
            faults.push_back("frame " + to_string(index) + " has a bad checksum: " + text::hex(frame.back()) +
                             " for " + text::hex(frame_checksum(frame)));

    const std::vector<Save> saves = list_saves(image, stored_size);
    for (const Save& save : saves) {
        if (!save.damage.empty())
            faults.push_back(save.name + " is damaged: " + save.damage);
        if (&*std::ranges::find(saves, save.name, &Save::name) != &save)
            faults.push_back("two saves are named " + save.name);
    }
    for (std::size_t block = 1; block <= save_blocks; ++block) {
        const Entry entry = entry_of(image, block);
        const std::size_t holders = count_holders(saves, block);
        if (!entry.has_known_state())
            faults.push_back("block " + to_string(block) + " has the unknown state " +
                             text::hex(entry.state));
        else if (entry.continues_a_save() && holders == 0)
            faults.push_back("block " + to_string(block) +
                             " is an orphan: it is in use, but part of no save");
        else if (holders > 1)
            faults.push_back("block " + to_string(block) + " is part of " + text::plural(holders, "save"));
    }
    return faults;
}

SingleSave extract(const CardImage& image, const Save& save) {
    SingleSave single{save.name};
    for (const std::size_t block : save.blocks) {
        const Bytes data = Bytes(image).subspan(block * block_size, block_size);
        single.data.insert(single.data.end(), data.begin(), data.end());
    }
    return single;
}

void add(CardImage& image, const SingleSave& save) {
    const std::vector<Save> saves = list_saves(image);
    if (std::ranges::find(saves, save.name, &Save::name) != saves.end())
        throw Error("it already has a save named " + save.name + "; 'jvsctl card rm' removes that one");
    const std::size_t count = save.data.size() / block_size;
    std::vector<std::size_t> blocks = free_blocks(image);
    if (blocks.size() < count)
        throw Error(save.name + " needs " + text::plural(count, "block") + ", and it has " +
                    to_string(blocks.size()) + " free; 'jvsctl card rm' makes room");

    blocks.resize(count);
    for (std::size_t part = 0; part < count; ++part) {
        const std::size_t next = part + 1 < count ? blocks[part + 1] : 0;
        const Entry head{Entry::first, static_cast<std::uint32_t>(save.data.size()), next, save.name};
        const Entry rest{next != 0 ? Entry::middle : Entry::last, 0, next};
        (part == 0 ? head : rest).write(frame_of(image, blocks[part]));
        std::ranges::copy(Bytes(save.data).subspan(part * block_size, block_size),
                          &image[blocks[part] * block_size]);
    }
}

void remove(CardImage& image, const Save& save) {
    const std::vector<Save> saves = list_saves(image);
    for (const std::size_t block : save.blocks) {
        if (count_holders(saves, block) != 1)
            continue;
        const auto frame = frame_of(image, block);
        frame.front() += Entry::deletion;
        frame.back() = frame_checksum(frame);
    }
}

} // namespace jvs::ps1
