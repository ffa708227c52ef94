// The packet rules that hold for every device, tried with seeded random traffic.
#include "support/allocations.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"

#include <jvs/k573/master_calendar.hpp>
#include <jvs/k573/white_io.hpp>

#include <random>

using namespace jvs;
using namespace jvs::test;

namespace {

struct StoppedClock final : k573::CalendarServices {
    std::chrono::local_seconds now() override { return {}; }
};

/// One of each kind of device, with addresses 1 to 3.
struct Cabinet {
    Cabinet() {
        reader.insert(0, &card);
        for (Device* device : {devices[2], devices[1], devices[0]})
            chain.add(*device);
        for (const char* request : {"F0 D9", "F1 01", "F1 02", "F1 03"})
            ask(chain, broadcast_node, request);
    }

    /// The reply's payload.
    Buffer serve(const Frame& request) {
        Bytes wire = chain.handle(request);
        const Frame reply = decoder.next(wire).value();
        REQUIRE((reply.valid && reply.node == master_node && wire.empty()));
        return {reply.payload.begin(), reply.payload.end()};
    }

    IoBoard board{generic_board()};
    ps1::RamCard card;
    k573::WhiteIo reader;
    StoppedClock clock;
    k573::MasterCalendar calendar{{}, clock};
    std::array<Device*, 3> devices{&board, &reader, &calendar};
    Chain chain;
    Decoder decoder;
};

/// Commands that the board has rows for, with small arguments, so that most are carried out.
class Traffic {
public:
    explicit Traffic(unsigned seed) : random_(seed) {}

    std::size_t below(std::size_t limit) { return random_() % limit; }
    std::uint8_t node() { return static_cast<std::uint8_t>(1 + below(3)); }

    Buffer command(const Device& device) {
        const CommandTable vendor = device.vendor_commands();
        const CommandTable table = vendor.empty() || below(4) == 0 ? standard_commands() : vendor;
        const Command& row = table[below(table.size())];
        if (row.code == code::retransmit)
            return command(device);
        Buffer bytes;
        if (row.code_size() == 2)
            bytes.push_back(static_cast<std::uint8_t>(row.code >> 8U));
        bytes.push_back(static_cast<std::uint8_t>(row.code));
        while (bytes.size() < 40)
            bytes.push_back(static_cast<std::uint8_t>(below(2) * below(4)));
        Bytes rest = bytes;
        bytes.resize(take_call(rest, vendor).bytes.size());
        return bytes;
    }

    /// Sometimes cut short, or with a wild byte.
    Buffer request(const Device& device) {
        Buffer bytes;
        for (std::size_t count = 1 + below(5); count > 0; --count)
            for (const std::uint8_t byte : command(device))
                bytes.push_back(byte);
        if (below(4) == 0)
            bytes[below(bytes.size())] = static_cast<std::uint8_t>(random_());
        if (below(8) == 0)
            bytes.resize(1 + below(bytes.size()));
        return bytes;
    }

private:
    std::mt19937 random_;
};

const Buffer retransmit{code::retransmit};

} // namespace

TEST_CASE("every reply has the shape of its request, and can be had again", "[slave]") {
    Cabinet cabinet;
    Traffic traffic(1);
    std::array<int, 5> statuses{};
    for (int round = 0; round < 3000; ++round) {
        const std::uint8_t node = traffic.node();
        const Device& device = *cabinet.devices[node - 1];
        const Buffer request = traffic.request(device);
        if (request == retransmit)
            continue;
        CAPTURE(node, hex(request));
        const Buffer reply = cabinet.serve({node, request});
        ++statuses.at(reply.at(0));

        Bytes commands = request;
        Bytes reports = Bytes(reply).subspan(1);
        while (!reports.empty() && !commands.empty())
            REQUIRE(take_answer(reports, take_call(commands, device.vendor_commands())));
        REQUIRE(reports.empty());
        REQUIRE(commands.empty() == (static_cast<Status>(reply[0]) == Status::normal));
        REQUIRE(cabinet.serve({node, retransmit}) == reply);
    }
    CHECK((statuses[1] > 500 && statuses[2] > 100 && statuses[4] > 0));
}

TEST_CASE("a batch gives what its commands give one by one", "[slave]") {
    Cabinet batched;
    Cabinet single;
    Traffic traffic(2);
    for (int round = 0; round < 1000; ++round) {
        const std::uint8_t node = traffic.node();
        Buffer batch;
        Buffer expected{1};
        for (int count = 0; count < 3 && expected[0] == 1; ++count) {
            const Buffer command = traffic.command(*single.devices[node - 1]);
            const Buffer reply = single.serve({node, command});
            batch.insert(batch.end(), command.begin(), command.end());
            expected[0] = reply[0];
            expected.insert(expected.end(), reply.begin() + 1, reply.end());
        }
        CAPTURE(node, hex(batch));
        REQUIRE(batched.serve({node, batch}) == expected);
    }
}

TEST_CASE("requests that are corrupt, too large to answer or for others change nothing", "[slave]") {
    Cabinet disturbed;
    Cabinet calm;
    Traffic traffic(3);
    for (int round = 0; round < 1000; ++round) {
        const std::uint8_t node = traffic.node();
        Buffer noise = traffic.command(*calm.devices[node - 1]);
        REQUIRE(disturbed.serve({node, noise, false}) == Buffer{3});
        REQUIRE(disturbed.chain.handle({broadcast_node, bytes("F0 D9"), false}).empty());
        REQUIRE(disturbed.chain.handle({static_cast<std::uint8_t>(4 + traffic.below(251)), noise}).empty());
        REQUIRE(disturbed.chain.handle({master_node, noise}).empty());
        noise.insert(noise.end(), {code::anlinp, 127});
        REQUIRE(disturbed.serve({node, noise}) == Buffer{4});

        const Buffer request = traffic.command(*calm.devices[node - 1]);
        REQUIRE(disturbed.serve({node, request}) == calm.serve({node, request}));
    }
    CHECK(disturbed.card.image == calm.card.image);
}

TEST_CASE("serving a request allocates nothing", "[slave]") {
    Cabinet cabinet;
    Traffic traffic(4);
    const std::size_t at_start = allocations();
    std::vector<WireFrame> frames;
    for (int round = 0; round < 5000; ++round) {
        const std::uint8_t node = traffic.node();
        frames.emplace_back(node, traffic.request(*cabinet.devices[node - 1]));
    }
    for (const char* request : {"F0 D9", "F1 01"})
        frames.emplace_back(broadcast_node, bytes(request));
    const std::size_t before = allocations();
    REQUIRE(before > at_start); // the counter works

    std::size_t replies = 0;
    for (const WireFrame& frame : frames) {
        Bytes wire = frame.bytes();
        replies += cabinet.chain.handle(cabinet.decoder.next(wire).value()).empty() ? 0 : 1;
    }
    const std::size_t after = allocations();
    CHECK(after == before);
    CHECK(replies == frames.size() - 1);
}

TEST_CASE("real boards further down take their addresses first", "[slave]") {
    IoBoard board(generic_board());
    Chain chain;
    chain.add(board);
    chain.set_downstream(Sense::unaddressed);
    CHECK(ask(chain, broadcast_node, "F1 01") == "none");
    CHECK(chain.sense() == Sense::unaddressed);
    chain.set_downstream(Sense::addressed);
    CHECK(ask(chain, broadcast_node, "F1 02") == "01 01");
    CHECK(chain.sense() == Sense::addressed);
    CHECK(ask(chain, 1, "11") == "none");
    CHECK(ask(chain, 2, "11") == "01 01 13");
}
