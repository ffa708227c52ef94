#include "jvsd/cards/card_folder.hpp"

#include "storage/card_file.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <nlohmann/json.hpp>

namespace jvsd {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t max_name_size = 128;

bool is_plain(const std::string& name) {
    return !name.empty() && name.size() <= max_name_size && name.front() != '.' &&
           name.find_first_of("/\\") == std::string::npos && text::printable(name) == name;
}

std::map<std::string, std::uintmax_t> sizes_by_name(const os::Path& folder) {
    std::map<std::string, std::uintmax_t> sizes;
    std::error_code error;
    for (const auto& entry : fs::directory_iterator(folder, error))
        if (sizes.size() < CardFolder::max_cards && is_plain(entry.path().filename()) &&
            fs::is_regular_file(entry.symlink_status(error)))
            sizes[entry.path().filename()] = entry.file_size(error);
    return sizes;
}

} // namespace

os::Path CardFolder::path_of(const std::string& name) const {
    if (!is_plain(name))
        throw UsageError(
            "a card's name has 1 to 128 bytes, no slash, no control character and no leading dot");
    std::error_code error;
    if (fs::is_symlink(folder_ / name, error))
        throw UsageError(name + " is a symlink, and those are not followed in the card folder");
    return folder_ / name;
}

os::Path CardFolder::new_path(const std::string& name) const {
    os::Path path = path_of(name);
    std::error_code error;
    if (fs::exists(path, error))
        throw Error(name + " exists in the card folder; choose another name");
    if (sizes_by_name(folder_).size() >= max_cards)
        throw Error("the card folder holds its limit of 1000 files; move some out of " + folder_.string());
    os::make_folder(folder_);
    return path;
}

Json CardFolder::list() const {
    Json files = Json::array();
    for (const auto& [name, size] : sizes_by_name(folder_))
        files.push_back({{"name", name}, {"size", size}});
    return {{"folder", folder_.string()}, {"files", files}};
}

void CardFolder::create(const std::string& name) const {
    storage::create_card(new_path(name), os::Existing::refuse);
}

void CardFolder::upload(const std::string& name, const std::string& hex) const {
    const auto bytes = hex.empty() ? std::vector<std::uint8_t>{} : text::parse_hex(hex);
    if (!bytes)
        throw UsageError("\"data\" is the file in hex digits");
    std::ignore = ps1::parse_card(*bytes, path_of(name).filename());
    storage::write_card_bytes(new_path(name), *bytes, os::Existing::refuse);
}

std::string CardFolder::download(const std::string& name) const {
    const std::string contents = storage::read_card_bytes(path_of(name));
    std::ignore = ps1::parse_card(text::as_bytes(contents), name); // the folder may hold private files too
    return text::hex(text::as_bytes(contents), "");
}

} // namespace jvsd
