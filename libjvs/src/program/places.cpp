#include "program/places.hpp"

#include "linux/port.hpp"
#include "linux/unix_socket.hpp"
#include "text/fingerprint.hpp"

#include <algorithm>

#include <sys/stat.h>
#include <unistd.h>

namespace jvs::places {
namespace {

constexpr std::string_view system_socket_folder = "/run/jvsd";
constexpr std::string_view system_state_folder = "/var/lib/jvsd";
constexpr std::string_view socket_extension = ".sock";
/// Leaves room for the folder within a socket address.
constexpr std::size_t longest_label = 48;

std::optional<os::Path> from_environment(const char* name) {
    const char* value = std::getenv(name);
    return value && *value == '/' ? std::optional<os::Path>(value) : std::nullopt;
}

/// systemd joins a unit's folders with colons, and an owner's additions come after ours.
std::optional<os::Path> from_unit(const char* name) {
    const auto folders = from_environment(name);
    return folders ? std::optional<os::Path>(text::split(folders->native(), ':').front()) : std::nullopt;
}

os::Path own_socket_folder() {
    if (const auto folder = from_unit("RUNTIME_DIRECTORY"))
        return *folder;
    if (const auto folder = from_environment("XDG_RUNTIME_DIR"))
        return *folder / "jvsd";
    return ::geteuid() == 0 ? os::Path(system_socket_folder)
                            : os::Path("/tmp/jvsd-" + std::to_string(::geteuid()));
}

/// In /tmp, another user could have made the folder first.
bool is_ours(const os::Path& folder) {
    struct stat info {};
    return ::lstat(folder.c_str(), &info) == 0 && info.st_uid == ::geteuid();
}

void add_listening(const os::Path& folder, std::vector<os::Path>& sockets) {
    namespace fs = std::filesystem;
    std::error_code error;
    for (const auto& entry :
         fs::recursive_directory_iterator(folder, fs::directory_options::skip_permission_denied, error))
        if (entry.path().extension() == socket_extension &&
            (os::connect_unix(entry.path()) || errno == EACCES))
            sockets.push_back(entry.path());
}

} // namespace

os::Path default_state_folder() {
    if (const auto folder = from_unit("STATE_DIRECTORY"))
        return *folder;
    if (const auto folder = from_environment("XDG_STATE_HOME"))
        return *folder / "jvsd";
    const auto home = from_environment("HOME");
    return home && ::geteuid() != 0 ? *home / ".local/state/jvsd" : system_state_folder;
}

std::vector<os::Path> state_folders() {
    std::vector<os::Path> folders;
    for (const os::Path& folder : {default_state_folder(), os::Path(system_state_folder)}) {
        std::error_code error;
        const bool is_new = folders.empty() || !std::filesystem::equivalent(folder, folders.front(), error);
        if (is_new && ::access((folder / ".").c_str(), X_OK) == 0)
            folders.push_back(folder);
    }
    return folders;
}

std::string port_label(const std::string& port) {
    std::string label =
        port == "auto" ? port : std::filesystem::absolute(os::port_path(port)).lexically_normal().string();
    label.erase(0, label.starts_with("/dev/") ? 5 : label.find_first_not_of('/'));
    std::ranges::replace(label, '/', '-');
    if (label.size() <= longest_label)
        return label;
    return text::fingerprint(label) + "-" + label.substr(label.size() - (longest_label - 9));
}

os::Path default_socket(const std::string& port) {
    const os::Path folder = own_socket_folder();
    os::make_folder(folder);
    if (!is_ours(folder))
        throw Error(folder.string() + " belongs to another user; choose a socket with --socket");
    return folder / (port_label(port) + std::string(socket_extension));
}

os::Path named_socket(const std::string& given) {
    const char* variable = std::getenv("JVSD_SOCKET");
    return given.empty() && variable ? variable : given;
}

os::Path socket_link_of(const os::Path& bus) {
    return bus.string() + ".socket";
}

std::vector<os::Path> running_daemons() {
    std::vector<os::Path> sockets;
    if (is_ours(own_socket_folder()))
        add_listening(own_socket_folder(), sockets);
    if (sockets.empty())
        add_listening(system_socket_folder, sockets);
    std::ranges::sort(sockets);
    return sockets;
}

} // namespace jvs::places
