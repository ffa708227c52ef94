// One connection's worth of HTTP for the web server of a whole daemon.
#include "fuzz/target.hpp"

#include "fuzz/linux/running_daemon.hpp"
#include "program/control_client.hpp"
#include "text/text.hpp"

#include <nlohmann/json.hpp>

#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>

namespace jvs::fuzz::web_target {
namespace {

/// It fits in the socket's buffer, so all of it can be sent before anything is read.
constexpr std::size_t longest_input = 20 << 10;

os::Descriptor connect_to_page() {
    static const std::uint16_t port =
        ControlClient(RunningDaemon::get().socket()).call({{"request", "status"}}).at("web").at("port");
    const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
    os::Descriptor client(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
    require(::connect(client.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0,
            "the web server takes connections");
    return client;
}

/// A length of "?" becomes that of all after the head, or hardly any damaged body would be read.
std::string with_length(std::string request) {
    const std::size_t mark = request.find(": ?\r\n");
    const std::size_t head = request.find("\r\n\r\n");
    if (mark < head && head != std::string::npos)
        request.replace(mark + 2, 1, std::to_string(request.size() - head - 4));
    return request;
}

std::string exchange(const std::string& request) {
    const os::Descriptor client = connect_to_page();
    ::send(client.get(), request.data(), request.size(), MSG_NOSIGNAL);
    ::shutdown(client.get(), SHUT_WR);
    std::string answer;
    for (std::array<char, 16384> buffer;;) {
        require(os::wait_for(client.get(), POLLIN, std::chrono::seconds(50)) != 0, "a connection ends");
        const ssize_t size = ::recv(client.get(), buffer.data(), buffer.size(), 0);
        if (size <= 0)
            return answer;
        answer.append(buffer.data(), size);
    }
}

void run(Bytes input) {
    const std::string request = with_length(std::string(text::as_text(input).substr(0, longest_input)));
    const std::string answer = exchange(request);
    RunningDaemon::remove_cards();

    const auto says = [lowered = text::lower(request)](const char* word) {
        return lowered.find(word) != std::string::npos;
    };
    require(answer.empty() || answer.starts_with("HTTP/1.1 "), "an answer is HTTP");
    require(!answer.starts_with("HTTP/1.1 500"), "no request is the server's own fault");
    if (answer.starts_with("HTTP/1.1 200")) // httplib decodes a percent sign in a header
        require(says("localhost") || says("127.") || says("::1") || says("%"),
                "only a request that names this machine is served");
}

std::string post(const std::string& route, const std::string& body) {
    return "POST /api/" + route +
           " HTTP/1.1\r\nHost: 127.0.0.1:8573\r\nOrigin: http://127.0.0.1:8573\r\n"
           "Content-Type: application/json\r\nJvsd-Page: a\r\nContent-Length: ?\r\n\r\n" +
           body;
}

Seeds seeds() {
    const std::string page =
        "GET / HTTP/1.1\r\nHost: localhost\r\nRange: bytes=0-9,20-\r\nAccept-Encoding: gzip\r\n\r\n";
    return {
        page + "HEAD /main.js HTTP/1.1\r\nHost: [::1]:80\r\nAuthorization: Bearer a\r\n\r\n",
        "GET /icon.svg?a=b HTTP/1.0\r\nHost: example.org\r\n\r\n",
        post("events", R"({"traffic":true})"),
        post("request", R"({"request":"status"})"),
        post("request", R"({"request":"set","inputs":{"p1.start":1},"hold":false})"),
        post("request", R"({"request":"card.new","name":"a.mcr"})"),
        post("request", R"({"request":"layout.set","layout":"driving"})"),
        post(
            "request",
            R"({"request":"devices.set","devices":[1,"white-io","master-calendar,area=JA"],"dry_run":true})")};
}

const Target target("web", run, seeds, Target::Pace::slow);

} // namespace
} // namespace jvs::fuzz::web_target
