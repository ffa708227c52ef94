#include "linux/sysfs.hpp"

#include "text/text.hpp"

#include <algorithm>

namespace jvs::os {

namespace fs = std::filesystem;

std::vector<Path> list_folder(const Path& folder) {
    std::vector<Path> entries;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error); !error && entry != fs::directory_iterator();
         entry.increment(error))
        entries.push_back(entry->path());
    std::sort(entries.begin(), entries.end());
    return entries;
}

std::string driver_of(const Path& device) {
    std::error_code error;
    return fs::read_symlink(device / "driver", error).filename();
}

std::optional<int> latency_timer_of(const Path& tty) {
    return text::parse_number<int>(
        read_attribute("/sys/class/tty" / tty.filename() / "device/latency_timer"));
}

} // namespace jvs::os
