// Capture files in every form, and the dissector with all that follows it.
#include "fuzz/target.hpp"

#include "capture/dissector.hpp"
#include "capture/identities.hpp"
#include "capture/statistics.hpp"
#include "capture/story.hpp"
#include "linux/capture_reader.hpp"
#include "linux/pcap_writer.hpp"
#include "text/text.hpp"

#include <jvs/protocol/cursor.hpp>

#include <fmt/core.h>

namespace jvs::fuzz::captures_target {
namespace {

using namespace capture;

/// What `jvsctl decode` does with records.
class Decoding {
public:
    void feed(const Record& record) {
        if (record.kind == Record::Kind::bytes)
            bytes_ += record.bytes.size();
        dissector_.feed(record);
    }

    [[nodiscard]] std::uint64_t bytes() const noexcept { return bytes_; }

    void finish() {
        dissector_.finish();
        narrator_.flush();
        story_.flush();
        std::ignore = identities_.finish();
        for (const Statistics::Node& node : statistics_.nodes)
            require(node.poll_rate().value_or(0) >= 0 && node.delays.percentile(99) <= node.delays.most(),
                    "statistics stay within what was seen");
        require(statistics_.bytes == bytes_, "every byte is accounted for");
    }

private:
    static void check(const Line& line) {
        require(std::ranges::all_of(line.text, [](char letter) { return letter >= ' ' && letter < '\x7F'; }),
                "a line is printable ASCII");
    }

    std::uint64_t bytes_ = 0;
    Statistics statistics_;
    Identities identities_;
    Story story_{check};
    Narrator narrator_{[this](Exchange exchange) {
        std::ranges::for_each(exchange, check);
        story_.take(exchange);
    }};
    Dissector dissector_{[this](const Packet& packet) {
        statistics_.add(packet);
        identities_.add(packet);
        narrator_.take(packet);
    }};
};

/// The first byte says how the file is cut into reads.
void run_file(Bytes input) {
    constexpr std::uint64_t most_bytes = 64 << 10; // a dump's `*` lines may stand for far more
    Reader file(input);
    const std::size_t read_size = 1 + 61 * file.u8();
    Decoding decoding;
    const auto take = [&](const Record& record) {
        if (decoding.bytes() > most_bytes)
            throw Error("enough");
        decoding.feed(record);
    };
    accepts([&] {
        os::read_capture(
            [&] { return text::as_text(file.take(read_size)); },
            {take, [](const std::string& what) { require(!what.empty(), "a warning has words"); }});
    });
    decoding.finish();
}

std::string as_pcap(const std::vector<std::string>& frames) {
    os::PcapEncoder encoder;
    Time time = std::chrono::hours(500'000);
    encoder.add({.kind = Record::Kind::board, .node = 2, .bytes = text::as_bytes(white_io_ident_prefix)});
    for (const std::string& frame : frames)
        encoder.add({.side = Side::received, .bytes = text::as_bytes(frame), .time = time += Time(900)});
    encoder.add({.kind = Record::Kind::loss, .time = time, .lost = 7});
    return encoder.header() + encoder.take();
}

std::string as_levels(std::string_view wire) {
    std::string table = "Time [s],Channel 0\n0.0,1\n";
    int bit = 10;
    for (const std::uint8_t byte : text::as_bytes(wire))
        for (unsigned bits = 0x200U | byte << 1U; bits != 0; bits >>= 1U)
            table += fmt::format("{:.7f},{}\n", bit++ / 115200.0, bits & 1U);
    return table;
}

Seeds file_seeds() {
    std::vector<std::string> frames = conversation();
    frames.resize(5);
    const std::string wire = text::join(frames, "");
    // A title, then a line for each frame or byte. {0} is its number or offset, and {1} is it.
    const auto by_frame = [&](std::string text, std::string_view line, std::string_view separator) {
        for (std::size_t i = 0; i < frames.size(); ++i)
            text += fmt::format(fmt::runtime(line), i, text::hex(text::as_bytes(frames[i]), separator));
        return text;
    };
    const auto by_byte = [&](std::string text, std::string_view line) {
        for (std::size_t i = 0; i < wire.size(); ++i)
            text += fmt::format(fmt::runtime(line), i, unsigned{static_cast<std::uint8_t>(wire[i])});
        return text;
    };
    std::string wide = from_hex("FF FE");
    for (const char letter : by_frame("Title\r\n", "{1}\r\n", ":"))
        wide += {letter, '\0'};

    Seeds files{
        wire,
        as_pcap(frames),
        as_levels(wire.substr(0, 12)),
        wide,
        from_hex("0A0D0D0A 1C000000 4D3C2B1A 01000000 FFFFFFFF FFFFFFFF 1C000000 01000000 14000000 93000000 "
                 "00000100 14000000 06000000 28000000 00000000 01000000 02000000 06000000 06000000 "
                 "E0FF03F0 D9CB0000 28000000"),
        by_frame("# comment\n", "[12:34:56.{0}] TX: {1} // more\n", " "),
        by_frame("/* c */\n", "2024-01-02T03:04:0{0}Z <- 0x{1}\n", ", 0x"),
        by_frame("", "{0}20 ms host \"\\x{1}\"\n", "\\x"),
        by_frame("time;dir;data\n", "0,{0};RX;{1}\n", ""),
        by_byte("Time [s],Value,Parity Error,Framing Error\n", "0.{0:04},0x{1:02X},,\n"),
        by_byte("name,type,start_time,duration,\"data\"\n", "\"Serial\",\"data\",{0}e-3,8e-5,{1}\n"),
        by_byte("", "{0:07o} {1:03o}\n"),
        "00000000: e0ff 03f0 d9cb e0ff 03f0 d9cb e0ff 03f1  ................\n00000010: 01f4  ..\n",
        "00000000  e0 ff 03 f0 d9 cb e0 ff  03 f0 d9 cb 00 00 00 00  |................|\n*\n00000040\n",
        "0000000 ffe0 f003 cbd9 ffe0 f003 cbd9\n000000c\n"};
    for (std::string& file : files)
        file.insert(0, 1, '\x10');
    return files;
}

/// The input is records: flags, a size and that many bytes. Most are framed here, so that no checksum
/// stands between the fuzzer and the words.
void run_dissector(Bytes input) {
    Decoding decoding;
    Time time{};
    for (Reader reader(input); !reader.rest().empty();) {
        const unsigned flags = reader.u8();
        const Bytes given = reader.take(std::min<std::size_t>(reader.u8(), max_payload));
        constexpr std::array<std::uint8_t, 4> nodes{master_node, 1, 2, broadcast_node};
        const WireFrame frame(nodes.at(flags & 3U), given);
        time += Time((flags & 0x20U) != 0 ? 2'000'000 : 700);
        decoding.feed({.side = static_cast<Side>((flags >> 2U & 3U) % 3),
                       .bytes = (flags & 0x10U) != 0 ? given : frame.bytes(),
                       .time = time});
    }
    decoding.finish();
}

std::string record(char node, std::string_view payload) {
    return std::string{node, static_cast<char>(payload.size())}.append(payload);
}

/// For each dialect its ident, then every command with an answer of the right size.
Seeds dissector_seeds() {
    Seeds seeds;
    const auto add = [&](std::string_view ident, CommandTable table) {
        const char node = ident.empty() ? 0 : 1; // only the Type X has none
        std::string records = record(3, from_hex("F0 D9")) + record(3, from_hex("F1 01")) +
                              record(0, "\1\1") + record(1, "\x10") +
                              record(0, "\1\1" + std::string(ident) + '\0');
        for (const Command& command : table) {
            const std::string request = example_of(command, table);
            const std::string filler = std::string(8, '\1') + std::string(200, '\0');
            const std::size_t size = command.reply.of(text::as_bytes(request), text::as_bytes(filler));
            records += record(node, request) + record(0, "\1\1" + filler.substr(0, size));
        }
        seeds.push_back(records);
    };
    add("libjvs;fuzz;1", standard_commands());
    for (const Dialect& dialect : dialects())
        add(dialect.ident_prefix, dialect.commands);
    return seeds;
}

const Target files("captures", run_file, file_seeds);
const Target dissector("dissector", run_dissector, dissector_seeds);

} // namespace
} // namespace jvs::fuzz::captures_target
