// Cards and single saves in every container. Such files are large and mostly zeros, so the input is
// runs: a count of zeros, a size, and that many bytes.
#include "fuzz/target.hpp"

#include "ps1/container.hpp"
#include "ps1/directory.hpp"
#include "ps1/frames.hpp"

#include <jvs/protocol/cursor.hpp>

namespace jvs::fuzz::cards_target {
namespace {

using namespace ps1;
using Buffer = std::vector<std::uint8_t>;

Buffer expand(Bytes runs) {
    Buffer file;
    for (Reader reader(runs); !reader.rest().empty() && file.size() <= max_card_file_size;) {
        file.resize(file.size() + reader.u16());
        const Bytes bytes = reader.take(reader.u8());
        file.insert(file.end(), bytes.begin(), bytes.end());
    }
    file.shrink_to_fit(); // so that a read past its end is seen
    return file;
}

std::string to_runs(std::string_view file) {
    std::string runs;
    while (!file.empty()) {
        const std::size_t zeros = std::min({file.find_first_not_of('\0'), file.size(), std::size_t{0xFFFF}});
        file.remove_prefix(zeros);
        const std::size_t size = std::min({file.find(std::string(8, '\0')), file.size(), std::size_t{0xFF}});
        runs += {static_cast<char>(zeros >> 8U), static_cast<char>(zeros), static_cast<char>(size)};
        runs += file.substr(0, size);
        file.remove_prefix(size);
    }
    return runs;
}

SingleSave make_save(const std::string& name, std::size_t blocks) {
    SingleSave save{name, Buffer(blocks * block_size)};
    std::ranges::copy(text::as_bytes("SC\x13\x01\x82\x63\x82\x63\x82\x71"), save.data.begin());
    save.data.back() = 1;
    return save;
}

void look_at(const SingleSave& save) {
    require(save.title().size() <= 64 && save.icon().frames.size() <= 3,
            "a title and an icon keep their limits");
}

void check_card(CardDump& dump) {
    const std::vector<Save> saves = list_saves(dump.image, dump.stored_size);
    const bool sound = find_faults(dump.image, dump.stored_size).empty();
    for (const Save& save : saves) {
        require(!save.blocks.empty() && (!sound || save.damage.empty()),
                "a damaged save is a fault of its card");
        require(comment(dump, save.blocks.front()).size() <= 256, "a comment keeps to its field");
        accepts([&] { look_at(extract(dump.image, save)); });
    }
    if (can_write(dump.container))
        require(parse_card(serialize(dump), "copy").image == dump.image, "a card is read as it was written");

    const CardImage before = dump.image;
    if (!accepts([&] { add(dump.image, make_save("BISLPM-00000NEW", 2)); }))
        require(dump.image == before, "a refused save changes nothing");
    for (const Save& save : saves)
        for (const std::size_t block : save.blocks)
            require(!save.damage.empty() || std::equal(before.begin() + block * block_size,
                                                       before.begin() + (block + 1) * block_size,
                                                       dump.image.begin() + block * block_size),
                    "adding a save harms no other");
    if (!saves.empty())
        remove(dump.image, saves.front());
    require(!sound || find_faults(dump.image).empty(), "a sound card stays sound");
}

void check_save(const SingleSave& save) {
    look_at(save);
    const SingleSave again = parse_save(to_mcs(save), "copy", "");
    require(again.name == save.name && again.data == save.data, "a save is read as it was written");
    RamCard card;
    add(card.image, save);
    require(extract(card.image, list_saves(card.image).at(0)).data == save.data,
            "a save comes off a card whole");
}

void run(Bytes input) {
    const Buffer file = expand(input);
    if (std::optional<CardDump> dump; accepts([&] { dump = parse_card(file, "card"); }))
        check_card(*dump);
    if (SingleSave save; accepts([&] { save = parse_save(file, "save", "BISLPM-00000BARE"); }))
        check_save(save);
}

Seeds seeds() {
    CardDump dump;
    format(dump.image);
    const SingleSave save = make_save("BISLPM-86222DDR", 1);
    add(dump.image, save);
    add(dump.image, make_save("BASLUS-01280EDIT", 3));
    const std::string image(text::as_text(dump.image));
    const std::string data(text::as_text(save.data));
    const auto padded = [](std::string start, std::size_t size) {
        return start.append(size - start.size(), '\0');
    };

    Seeds files{image.substr(0, 3 * block_size),
                padded(from_hex("00 50 4D 56"), 0x80) + image,
                padded("PSV", 0x100) + image,
                data,
                std::string(text::as_text(to_mcs(save))),
                padded(save.name, 0x36) + data,
                padded(padded(padded(from_hex("00 56 53 50"), 0x3C) + from_hex("01 00 00 00 00 20"), 0x64) +
                           save.name,
                       0x84) +
                    data};
    for (const Container container : {Container::raw, Container::dexdrive, Container::vgs}) {
        dump.container = container;
        files.emplace_back(text::as_text(serialize(dump)));
    }
    std::ranges::transform(files, files.begin(), to_runs);
    return files;
}

const Target target("cards", run, seeds);

} // namespace
} // namespace jvs::fuzz::cards_target
