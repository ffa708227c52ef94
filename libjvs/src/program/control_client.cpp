#include "program/control_client.hpp"

#include "linux/unix_socket.hpp"
#include "program/places.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

#include <poll.h>
#include <sys/socket.h>

namespace jvs {
namespace {

constexpr auto answer_timeout = std::chrono::seconds(30);
constexpr std::size_t max_answer_size = 16 << 20;

os::Path choose_socket(const std::string& given) {
    if (os::Path named = places::named_socket(given); !named.empty())
        return named;
    const std::vector<os::Path> sockets = places::running_daemons();
    if (sockets.empty())
        throw Error("no jvsd is running; start one, or name its socket with --socket or JVSD_SOCKET");
    if (sockets.size() > 1)
        throw Error("several daemons are running; choose one with --socket: " +
                    text::join(std::vector<std::string>(sockets.begin(), sockets.end())));
    return sockets.front();
}

} // namespace

ControlClient::ControlClient(const std::string& socket)
    : path_(choose_socket(socket)), fd_(os::connect_unix(path_)) {
    if (!fd_ && errno == EACCES)
        throw Error("no permission to use " + path_.string() + "; run as jvsd's user, or join its group");
    if (!fd_)
        throw Error("no jvsd listens at " + path_.string() +
                    "; start one, or check --socket and JVSD_SOCKET");
}

Json ControlClient::call(const Json& request) {
    const std::string line = to_line(request) + '\n';
    // If this fails, what the daemon said before it hung up tells more than errno does.
    ::send(fd(), line.data(), line.size(), MSG_NOSIGNAL);
    std::optional<Json> answer = next(answer_timeout);
    if (!answer)
        throw Error("jvsd at " + path_.string() + " does not answer; see its log");
    if (answer->value("ok", false)) {
        answer->erase("ok");
        return std::move(*answer);
    }
    const std::string message = answer->value("error", "jvsd refused without a reason");
    if (answer->value("usage", false))
        throw UsageError(message);
    throw Error(message);
}

std::optional<Json> ControlClient::next(std::chrono::nanoseconds timeout) {
    std::size_t end = unread_.find('\n');
    while (end == std::string::npos) {
        if (os::wait_for(fd(), POLLIN, timeout) == 0)
            return std::nullopt;
        std::array<char, 16384> buffer;
        const ssize_t size = ::recv(fd(), buffer.data(), buffer.size(), 0);
        if (unread_.size() > max_answer_size)
            throw Error("what listens at " + path_.string() +
                        " is no jvsd: an answer is at most 16 MiB long");
        if (size <= 0)
            throw Error("jvsd at " + path_.string() + " closed the connection");
        unread_.append(buffer.data(), size);
        end = unread_.find('\n', unread_.size() - size);
    }
    Json value = parse_object(std::string_view(unread_).substr(0, end));
    unread_.erase(0, end + 1);
    return value;
}

} // namespace jvs
