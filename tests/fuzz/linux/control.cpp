// Lines for the control socket of a whole daemon.
#include "fuzz/target.hpp"

#include "fuzz/linux/running_daemon.hpp"
#include "text/text.hpp"

#include <poll.h>
#include <sys/socket.h>

namespace jvs::fuzz::control_target {
namespace {

/// So that the answers to nothing but line ends stay within a client's backlog.
constexpr std::size_t longest_input = 16 << 10;

/// Requests can make and change any file, and without a slash they keep to the scratch folder.
bool could_name_other_files(std::string_view lines) {
    return lines.find('/') != std::string_view::npos || text::lower(lines).find("u002f") != std::string::npos;
}

/// Reads until each request has its answer. Other lines belong to streams.
void await_answers(int fd, std::size_t requests) {
    std::string unread;
    while (requests > 0) {
        std::array<char, 16384> buffer;
        const ssize_t size = os::wait_for(fd, POLLIN, std::chrono::seconds(50)) != 0
                                 ? ::recv(fd, buffer.data(), buffer.size(), 0)
                                 : 0;
        require(size > 0, "every request is answered");
        unread.append(buffer.data(), size);
        for (std::size_t end = 0; (end = unread.find('\n')) != std::string::npos; unread.erase(0, end + 1)) {
            const std::string_view line(unread.data(), end);
            require(
                line.starts_with('{') && line.ends_with('}') &&
                    std::ranges::all_of(line, [](char letter) { return letter >= ' ' && letter < '\x7F'; }),
                "a line is an object in printable ASCII");
            if (line.find("\"ok\":true") != std::string::npos ||
                line.find("\"ok\":false") != std::string::npos)
                require(requests-- > 0, "no request is answered twice");
        }
    }
}

void run(Bytes input) {
    const RunningDaemon& daemon = RunningDaemon::get();
    const std::string lines = std::string(text::as_text(input).substr(0, longest_input)) + '\n';
    if (could_name_other_files(lines))
        return;
    const os::Descriptor client = os::connect_unix(daemon.socket());
    require(::send(client.get(), lines.data(), lines.size(), MSG_NOSIGNAL) ==
                static_cast<ssize_t>(lines.size()),
            "the daemon takes requests");
    await_answers(client.get(), std::ranges::count(lines, '\n'));
    RunningDaemon::remove_cards();
}

Seeds seeds() {
    return {
        R"({"request":"status"})",
        R"({"request":"events"}
{"request":"set","inputs":{"p1.start":true,"analog1":"0x8000","2:pad1.cross":1},"hold":true}
{"request":"coin","slot":1,"count":3,"device":1})",
        R"({"request":"card.new","name":"a.mcr"}
{"request":"card.saves","name":"a.mcr"}
{"request":"card.files"})",
        R"({"request":"card.insert","slot":2,"name":"b.mcr","read_only":false,"device":2}
{"request":"card.saves","slot":2}
{"request":"card.eject","slot":2})",
        R"({"request":"card.upload","name":"c.gme","data":"4D430000"}
{"request":"card.download","name":"c.gme"})",
        R"({"request":"calendar.area","area":"JA"}
{"request":"calendar.log","limit":5,"csv":true})",
        R"({"request":"layout.set","layout":"panel"}
{"request":"controllers.test"})",
        R"({"request":"devices.set","devices":["generic,players=2","white-io,card1=d.mcr","master-calendar,main=41"]})",
        R"({"request":"traffic"}
{"request":"traffic.pcap"})",
        R"({"request":"\u00e9\ud83d\ude00","x":[[{"y":[null,-1.5e300,18446744073709551615]}]]})"};
}

const Target target("control", run, seeds, Target::Pace::slow);

} // namespace
} // namespace jvs::fuzz::control_target
