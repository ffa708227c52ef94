// Reply latency with five pages open, against that with none. Each page does to the server what the real one
// does at its busiest: it follows events and asks for status ten times a second. Two also follow traffic.
#include "bench/latency.hpp"
#include "program/control_client.hpp"

#include <nlohmann/json.hpp>

#include <future>

#include <arpa/inet.h>
#include <sys/socket.h>

namespace {

using namespace jvs;
using namespace jvs::bench;

constexpr std::size_t polls = 8'000;
/// Each is then polled about as often as 115,200 baud allows, which bounds the traffic to be decoded.
constexpr auto poll_gap = 1500us;

class Browser {
public:
    explicit Browser(std::uint16_t port) : fd_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
        const sockaddr_in address{AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}};
        if (::connect(fd_.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0)
            throw os::SystemError("cannot reach the web server");
    }

    void post(std::string_view route, std::string_view body, std::string_view page = "none") const {
        os::write_all(fd_.get(),
                      fmt::format("POST {} HTTP/1.1\r\nHost: localhost\r\nJvsd-Page: {}\r\nContent-Type: "
                                  "application/json\r\nContent-Length: {}\r\n\r\n{}",
                                  route, page, body.size(), body),
                      "the web server");
    }

    /// Whatever comes within a time.
    [[nodiscard]] std::string read_for(std::chrono::nanoseconds time) const {
        std::string received;
        std::array<char, 65536> buffer;
        const auto end = os::now() + time;
        while (os::wait_for(fd_.get(), POLLIN, end - os::now()) != 0) {
            const ssize_t size = ::read(fd_.get(), buffer.data(), buffer.size());
            if (size <= 0)
                throw Error("the web server dropped a page");
            received.append(buffer.data(), size);
        }
        return received;
    }

private:
    os::Descriptor fd_;
};

struct Received {
    std::size_t statuses = 0;
    std::size_t frames = 0;
};

std::size_t occurrences(std::string_view text, std::string_view word) {
    std::size_t count = 0;
    for (std::size_t at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1))
        ++count;
    return count;
}

Received keep_page_open(std::uint16_t port, bool with_traffic, const std::stop_token& stop) {
    const Browser stream(port);
    const Browser requests(port);
    stream.post("/api/events", to_line({{"traffic", with_traffic}}));
    const std::string greeting = stream.read_for(500ms);
    const std::size_t start = greeting.find('{');
    const std::string page =
        parse_object(greeting.substr(start, greeting.find('\n', start) - start)).at("page");

    Received received;
    while (!stop.stop_requested()) {
        requests.post("/api/request", R"({"request":"status"})", page);
        received.frames += occurrences(stream.read_for(100ms), R"("direction")");
        received.statuses += occurrences(requests.read_for(0ms), "HTTP/1.1 200");
    }
    return received;
}

int compare() {
    const std::string command = Contender::jvsd("--device generic --web 0");
    Contender alone("no page", command);
    Contender watched("five pages", command);
    const std::uint16_t port = ControlClient(watched.socket()).call({{"request", "status"}})["web"]["port"];

    std::stop_source stop;
    std::vector<std::future<Received>> pages;
    // A future waits for its thread, so an exception must stop them first.
    const std::shared_ptr<void> closer(nullptr, [&](void*) { stop.request_stop(); });
    for (const bool with_traffic : {true, true, false, false, false})
        pages.push_back(std::async(std::launch::async, keep_page_open, port, with_traffic, stop.get_token()));
    std::this_thread::sleep_for(1s);
    measure({&alone, &watched}, polls, [](Contender&) { std::this_thread::sleep_for(poll_gap); });
    stop.request_stop();

    Received all;
    for (auto& page : pages) {
        const Received received = page.get();
        all.statuses += received.statuses;
        all.frames += received.frames;
    }
    fmt::print("the pages got {} statuses and {} frames\n", all.statuses, all.frames);
    if (all.statuses == 0 || all.frames < polls)
        throw Error("the pages were not kept busy, so this run shows nothing");

    Verdict verdict;
    verdict.at_most("median with five pages, over that with none",
                    watched.quantile_us(0.5) / alone.quantile_us(0.5), 1.1);
    verdict.at_most("99th percentile with five pages, over that with none",
                    watched.quantile_us(0.99) / alone.quantile_us(0.99), 1.1);
    verdict.at_most("polls lost with five pages", static_cast<double>(watched.lost), 0);
    return verdict.exit_code();
}

} // namespace

int main() {
    try {
        return compare();
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
        return 1;
    }
}
