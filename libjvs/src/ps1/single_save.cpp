#include "ps1/single_save.hpp"

#include "ps1/entry.hpp"
#include "ps1/foreign_files.hpp"

#include <jvs/error.hpp>

namespace jvs::ps1 {
namespace {

using namespace std::string_view_literals;

/// Where a file keeps the name, if it has one, and the data.
struct Parts {
    std::optional<std::string_view> name;
    Bytes data;
};

bool starts_a_save(Bytes bytes, std::size_t at) {
    return has_mark(bytes, at, "SC") || has_mark(bytes, at, "sc");
}

bool is_whole(Bytes data) {
    return !data.empty() && data.size() % block_size == 0 && data.size() <= save_blocks * block_size;
}

std::optional<Parts> split(Bytes file) {
    constexpr std::size_t psv_header = 0x84;
    constexpr std::size_t action_replay_header = 0x36;
    if (has_mark(file, 0, "\0VSP"sv) && file.size() >= psv_header && little_endian(file, 0x3C, 4) == 1) {
        const std::size_t size = little_endian(file, 0x40, 4);
        const Bytes rest = file.subspan(psv_header);
        return Parts{text_field(file, 0x64, max_name_size), size <= rest.size() ? rest.first(size) : Bytes{}};
    }
    // The letters can occur anywhere in a name or a title, so the file's length decides between these.
    if (starts_a_save(file, 0) && file.size() % block_size == 0)
        return Parts{std::nullopt, file};
    if (starts_a_save(file, action_replay_header) && file.size() % block_size == action_replay_header)
        return Parts{text_field(file, 0, max_name_size), file.subspan(action_replay_header)};
    if (has_mark(file, 0, "Q\0\0\0"sv) && file.size() >= frame_size) {
        const Entry entry = Entry::read(file);
        const Bytes rest = file.subspan(frame_size);
        return Parts{entry.name, entry.size <= rest.size() ? rest : Bytes{}};
    }
    return std::nullopt;
}

/// Five bits a colour; 0 is transparent.
std::uint32_t to_rgba(std::uint32_t colour) {
    const auto channel = [&](unsigned shift) { return (colour >> shift & 31U) * 255 / 31; };
    return colour == 0 ? 0 : channel(0) << 24U | channel(5) << 16U | channel(10) << 8U | 0xFFU;
}

} // namespace

std::string_view SingleSave::title() const {
    return starts_a_save(data, 0) ? text_field(data, 4, 64) : "";
}

Icon SingleSave::icon() const {
    Icon icon;
    if (!starts_a_save(data, 0) || data[2] < 0x11 || data[2] > 0x13)
        return icon;
    for (std::size_t index = 0; index < icon.palette.size(); ++index)
        icon.palette[index] = to_rgba(little_endian(data, 0x60 + 2 * index, 2));
    icon.frames.resize(data[2] - 0x10U);
    std::size_t nibble = 2 * frame_size;
    for (auto& frame : icon.frames) {
        for (std::uint8_t& pixel : frame) {
            pixel = nibble % 2 == 0 ? data[nibble / 2] & 0x0FU : data[nibble / 2] >> 4U;
            ++nibble;
        }
    }
    return icon;
}

bool is_single_save(Bytes file) {
    return split(file).has_value();
}

SingleSave parse_save(Bytes file, const std::string& file_name, const std::string& bare_name) {
    const std::optional<Parts> parts = split(file);
    if (!parts) {
        const std::string_view what = explain_foreign(file);
        throw Error(file_name + " " +
                    std::string(what.empty() ? "is not a single save (.mcs, .psv, Action Replay or bare); "
                                               "'jvsctl card export' takes one from a whole card"
                                             : what));
    }
    if (!is_whole(parts->data))
        throw Error(file_name + " is cut off or too large: a save has 1 to 15 whole blocks of 8 KiB");
    const std::string name(parts->name.value_or(bare_name));
    if (name.empty() || name.size() > max_name_size)
        throw Error(file_name + " gives the save the name '" + name +
                    "', but a name has 1 to 20 characters; give the one that the game expects with --name");
    return {name, {parts->data.begin(), parts->data.end()}};
}

std::vector<std::uint8_t> to_mcs(const SingleSave& save) {
    std::vector<std::uint8_t> file(frame_size + save.data.size());
    Entry{Entry::first, static_cast<std::uint32_t>(save.data.size()), 0, save.name}.write(
        std::span(file).first(frame_size));
    std::ranges::copy(save.data, file.begin() + frame_size);
    return file;
}

} // namespace jvs::ps1
