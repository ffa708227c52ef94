// How often the master polls a board over a pty that is paced like a wire at 115200 baud, against how
// often that wire allows: request, gap, reply, gap.
#include "linux/virtual_bus.hpp"
#include "master/polled_board.hpp"

#include <jvs/boards/io_board.hpp>
#include <jvs/linux/open_bus.hpp>
#include <jvs/slave/chain.hpp>

#include <fmt/core.h>

#include <atomic>
#include <thread>

#include <unistd.h>

namespace {

using namespace jvs;
using namespace std::chrono_literals;

constexpr double target = 0.9;

/// A board at the far end of a wire. It spins, so that its own wake-ups are not held against the master.
class PacedBoard {
public:
    PacedBoard(const Features& features, const os::Path& link)
        : board_({{.ident = "libjvs;Paced", .feature_list = encode_features(features)}}),
          port_(os::create_virtual_bus(link)) {
        chain_.add(board_);
        thread_ = std::jthread([this](const std::stop_token& stop) {
            while (!stop.stop_requested())
                serve();
        });
    }

    /// The time that the wire needed for all traffic so far, gaps included.
    [[nodiscard]] Duration wire_busy() const { return wire_busy_; }

private:
    void serve() {
        std::array<std::uint8_t, max_wire_size> buffer{};
        Bytes input = port_->read(buffer).value_or(Bytes{});
        const Duration start = os::now();
        const Duration request_time = wire_time(input.size());
        const auto frame = decoder_.next(input);
        if (!frame)
            return;
        const Bytes reply = chain_.handle(*frame);
        os::write_virtual_sense(port_->fd(), chain_.sense());
        wire_busy_ = wire_busy() + request_time + wire_time(reply.size()) + 2 * packet_gap;
        for (std::size_t sent = 0; sent < reply.size(); ++sent) {
            while (os::now() < start + request_time + packet_gap + wire_time(sent + 1)) {
            }
            port_->write(reply.subspan(sent, 1), 1s);
        }
    }

    IoBoard board_;
    Chain chain_;
    Decoder decoder_;
    std::unique_ptr<os::Port> port_;
    std::atomic<Duration> wire_busy_{};
    std::jthread thread_;
};

bool measure(std::string_view name, const Features& features) {
    const os::Path link =
        std::filesystem::temp_directory_path() / fmt::format("jvs-poll-rate-{}", ::getpid());
    const PacedBoard far_end(features, link);
    const auto bus = open_bus(link);
    Master master(*bus);
    PolledBoard board(master.enumerate().at(0));

    const Duration busy_before = far_end.wire_busy();
    const Duration start = os::now();
    std::vector<Duration> times;
    std::vector<PolledBoard::Change> changes;
    Duration end = start;
    while (end < start + 3s) {
        if (!board.poll(master, changes))
            throw Error("the board did not answer");
        const Duration before = std::exchange(end, os::now());
        times.push_back(end - before);
    }
    std::ranges::sort(times);

    const auto per_second = [](std::size_t polls, Duration time) {
        return static_cast<double>(polls) / std::chrono::duration<double>(time).count();
    };
    const double reached = per_second(times.size(), end - start);
    const double allowed = per_second(times.size(), far_end.wire_busy() - busy_before);
    // The median tells a slow master from a busy machine.
    fmt::print("{}: {:.1f} polls a second of the wire's {:.1f}, {:.1f}% (target: at least {:.0f}%); "
               "the median poll runs at {:.1f}%\n",
               name, reached, allowed, 100 * reached / allowed, 100 * target,
               100 * per_second(1, times[times.size() / 2]) / allowed);
    return reached >= target * allowed;
}

} // namespace

int main() {
    const bool short_polls = measure("switches and coins", {.players = 2, .switches = 13, .coin_slots = 2});
    const bool long_polls =
        measure("with 8 analog inputs", {.players = 2, .switches = 13, .coin_slots = 2, .analog_inputs = 8});
    return short_polls && long_polls ? 0 : 1;
}
