#include "storage/card_backups.hpp"

#include "storage/card_file.hpp"
#include "storage/utc.hpp"
#include "text/fingerprint.hpp"

#include <fmt/core.h>

#include <charconv>
#include <map>

namespace jvs::storage {
namespace {

namespace fs = std::filesystem;

/// By the number that leads their names: a Raspberry Pi's clock may run backwards across a boot.
std::map<unsigned, os::Path> list_backups(const os::Path& folder) {
    std::map<unsigned, os::Path> backups;
    for (const auto& entry : fs::directory_iterator(folder)) {
        const std::string name = entry.path().filename();
        unsigned number = 0;
        const char* rest = std::from_chars(name.data(), name.data() + name.size(), number).ptr;
        if (rest >= name.data() + 5 && *rest == '-')
            backups[number] = entry.path();
    }
    return backups;
}

} // namespace

os::Path back_up_card(const os::Path& root, const os::Path& card, std::string_view contents) {
    const os::Path real = fs::weakly_canonical(card);
    const os::Path folder =
        root / (real.stem().string().substr(0, 100) + "-" + text::fingerprint(real.native()));
    os::make_folder(folder);

    std::map<unsigned, os::Path> backups = list_backups(folder);
    if (!backups.empty() && read_card_bytes(backups.rbegin()->second) == contents)
        return backups.rbegin()->second;

    std::string time = utc_text(utc_now());
    std::erase(time, ':'); // which a USB stick's file system refuses
    os::Path backup = folder / fmt::format("{:05}-{}{}", backups.empty() ? 1 : backups.rbegin()->first + 1,
                                           time, real.extension().string().substr(0, 20));
    os::write_file(backup, contents, os::Existing::refuse);
    for (; backups.size() >= kept_backups; backups.erase(backups.begin()))
        fs::remove(backups.begin()->second);
    return backup;
}

} // namespace jvs::storage
