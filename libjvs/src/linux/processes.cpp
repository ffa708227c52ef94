#include "linux/processes.hpp"

#include "linux/sysfs.hpp"
#include "text/text.hpp"

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

#include <unistd.h>

namespace jvs::os {
namespace {

namespace fs = std::filesystem;

Path folder_of(const Process& process) {
    return Path("/proc") / std::to_string(process.pid);
}

/// Read as links, because following them could hang on a dead mount.
std::set<std::string> open_files(const Process& process) {
    std::set<std::string> files;
    std::error_code error;
    for (const Path& link : list_folder(folder_of(process) / "fd"))
        files.insert(fs::read_symlink(link, error).string());
    return files;
}

} // namespace

std::vector<Process> other_processes() {
    std::vector<Process> processes;
    for (const Path& folder : list_folder("/proc"))
        if (const auto pid = text::parse_integer(folder.filename().string()); pid && *pid != ::getpid())
            processes.push_back({static_cast<int>(*pid), read_attribute(folder / "comm")});
    std::ranges::sort(processes, {}, &Process::pid);
    return processes;
}

std::vector<Process> holders_of(const Path& device) {
    std::vector<Process> processes = other_processes();
    std::erase_if(processes, [&](const Process& process) { return !open_files(process).contains(device); });
    return processes;
}

std::vector<Path> listening_sockets(const Process& process) {
    constexpr std::string_view accepts_connections = "00010000";
    const std::set<std::string> files = open_files(process);
    std::vector<Path> sockets;
    std::ifstream table(folder_of(process) / "net/unix");
    for (std::string line; std::getline(table, line);) {
        std::istringstream fields(line);
        std::string other, flags, inode, path;
        fields >> other >> other >> other >> flags >> other >> other >> inode >> std::ws;
        if (std::getline(fields, path) && !path.starts_with('@') && flags == accepts_connections &&
            files.contains("socket:[" + inode + "]"))
            sockets.push_back(folder_of(process) / "cwd" / path); // an absolute path stays as it is
    }
    return sockets;
}

std::string to_words(const std::vector<Process>& processes) {
    std::vector<std::string> words;
    words.reserve(processes.size());
    for (const Process& process : processes)
        words.push_back(process.name + " (pid " + std::to_string(process.pid) + ")");
    return text::join(words);
}

} // namespace jvs::os
