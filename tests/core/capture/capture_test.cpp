#include "support/catch.hpp"
#include "support/rig.hpp"

#include "capture/files/pcap_record.hpp"
#include "capture/files/text_reader.hpp"
#include "capture/histogram.hpp"
#include "capture/replayer.hpp"
#include "capture/story.hpp"
#include "capture/words/phrase.hpp"
#include "text/text.hpp"

#include <jvs/error.hpp>
#include <jvs/slave/local_bus.hpp>

#include <random>

namespace jvs::capture {
namespace {

using test::bytes;
using Texts = std::vector<std::string>;

const Dialect* dialect(std::string_view name) {
    const auto found = std::ranges::find(dialects(), name, &Dialect::name);
    return found != dialects().end() ? &*found : nullptr;
}

/// "01: 20 02 02" is framed, and anything else is wire bytes. A leading > or < gives the side.
void feed(Dissector& dissector, std::string_view item) {
    const Side side = item.starts_with('>')   ? Side::sent
                      : item.starts_with('<') ? Side::received
                                              : Side::unknown;
    item.remove_prefix(side != Side::unknown ? 1 : 0);
    if (item.find(':') == 2)
        dissector.feed({.side = side,
                        .bytes = WireFrame(bytes(item.substr(0, 2)).front(), bytes(item.substr(3))).bytes()});
    else
        dissector.feed({.side = side, .bytes = bytes(item)});
}

void narrate(const Texts& items, const Dialect* board, const Narrator::Sink& sink) {
    Roster roster;
    if (board)
        roster.assume(board);
    Narrator narrator(sink);
    Dissector dissector([&](const Packet& packet) { narrator.take(packet); }, roster);
    for (const std::string& item : items)
        feed(dissector, item);
    dissector.finish();
    narrator.flush();
}

Texts words(const Texts& items, const Dialect* board = nullptr, bool changes_only = false) {
    Texts texts;
    narrate(items, board, [&](Exchange exchange) {
        for (const Line& line : exchange)
            if (!changes_only || !line.repeat)
                texts.push_back(line.text);
    });
    return texts;
}

Buffer random_bytes(std::mt19937& random, std::size_t size) {
    Buffer result(size);
    for (std::uint8_t& byte : result) // mostly small, as counts and reports are
        byte = static_cast<std::uint8_t>(random() % 4 != 0 ? random() % 5 : random());
    return result;
}

TEST_CASE("commands are spelled out", "[capture]") {
    struct Case {
        const char *board, *request, *reply, *request_words, *reply_words;
    };
    // clang-format off
    const auto cases = std::to_array<Case>({
        {"", "20 02 02", "01 80 82 00 20 80", "SWINP: read 2 players of 2 bytes", "test, P1 start, button 1, P2 up, button 3"},
        {"", "21 02", "01 00 03 80 00", "COININP: read 2 coin slots", "coin 1 = 3, coin 2 = 0 (counter disconnected)"},
        {"", "22 02 23 01", "01 80 00 FF C0 01 00 05", "ANLINP: read 2 analog inputs; ROTINP: read 1 rotary input", "analog 8000 FFC0; rotary 0005"},
        {"", "24 25 02", "01 B1 01 01 00 00 20", "KEYINP: read the key; SCRPOSINP: read gun 2", "key 31, shifted; gun 2 at 256, 32"},
        {"", "26 02", "01 40 80", "MISCSWINP: read 2 bytes of misc. switches", "misc. switches on: 2, 9"},
        {"", "2E 01", "01 50 00 01 00", "PAYCNT: read hopper 1", "hopper 1 has 256 to pay (jammed, empty)"},
        {"", "30 02 00 03 35 01 01 00", "01 03", "COINDEC: take 3 from coin 2; COININC: add 256 to coin 1", "COININC: bad data"},
        {"", "32 02 18 01 37 03 80", "01 01", "OUTPUT1: outputs on: 4, 5, 16; OUTPUT2: of outputs 17-24, on: 17", "ok"},
        {"", "38 03 02 33 01 18 01", "01 01", "OUTPUT3: toggle output 3; ANLOUT: analog outputs 1801", "ok"},
        {"", "34 03 41 1B 22", "01", R"(CHAROUT: display "A\x1B\x22")", "ok"},
        {"", "11 12 13", "01 13 01 30 01 10", "CMDREV: command revision?; JVSREV: JVS revision?; COMMVER: communication version?", "commands 1.3; JVS 3.0; communication 1.0"},
        {"", "D0", "01 05", "COMMSUP: which speeds?", "speeds: 115200 baud, 3000000 baud"},
        {"", "20 02", "02", "SWINP: cut short: 20 02", "SWINP: bad parameter"},
        {"white-io", "76 74 00 00 02 00 00 00 10", "01 01", "CLEAR: clear errors; CARDREAD: read card 1 frames 0-15 into RAM 020000", "ok"},
        {"white-io", "75 02 00 00 80 3F 00 01", "01", "CARDWRITE: write card 2 frame 63 from RAM 020000", "ok"},
        {"white-io", "71", "01 82 08", "STATUS: status?", "reading, no card, card written since insertion"},
        {"white-io", "72 21 00 00 02 00 00 00 08", "04", "PLATEREAD: read 8 bytes at 0 of plate 2 into RAM 020000", "PLATEREAD: busy"},
        {"white-io", "77", "01 F7 BF 00 00", "PADS: read the pads", "pad 1 start, cross, pad 2 absent"},
        {"master-calendar", "70", "01 63 02 0C 01 0C 00 00", "CLOCK: read the clock", "1999-02-12 12:00:00"},
        {"master-calendar", "71 FF FF 01", "01 00", "ROMREAD: read the area", "area JA"},
        {"master-calendar", "7C 7F 00 04", "01 00 00 00 60", "IDREAD: read the main ID", "main ID 96"},
        {"master-calendar", "7D 80 10 08 00 00 20 01 FF FF DF FE", "01", "IDWRITE: store the next sub ID 8193", "ok"},
        {"namco", "70 02", "01 19 97 03 05 03 19 35 29", "NAMCOEXTID: read the firmware's ID", "ID 19 97 03 05 03 19 35 29 (as a date, 1997-03-05 19:35:29)"},
        {"namco", "70 18 50 4C 80 08", "01 01", "NAMCOEXT18: 50 4C 80 08", "01"},
        {"cyberlead", "71 06 02", "01 00", "CYBERLED06: end of an LED plane (cookie 2)", "try again"},
    });
    // clang-format on
    for (const Case& one : cases)
        CHECK(words({std::string("01: ") + one.request, std::string("00: 01 ") + one.reply},
                    dialect(one.board)) == Texts{one.request_words, one.reply_words});
}

TEST_CASE("a CyberLead upload's hash is checked", "[capture]") {
    std::string request = "01: 71 05 02 00 03 00";
    for (unsigned byte = 0; byte < 64; ++byte)
        request += " " + text::hex(byte);
    CHECK_THAT(words({request + " E5 01"}, dialect("cyberlead"))[0], !contains("hash"));
    CHECK_THAT(words({request + " E5 02"}, dialect("cyberlead"))[0], contains("hash E502 in place of E501"));
}

TEST_CASE("a row needs no phrase, and a phrase needs a row", "[capture]") {
    const std::array<Command, 1> table{{{0x6A, "NEWROW", {.base = 3}, {.base = 2}}}};
    const Dialect fresh{"fresh", "", table};
    CHECK(words({"01: 6A 12 34 11", "00: 01 01 AB CD 01 13"}, &fresh) ==
          Texts{"NEWROW: 12 34; CMDREV: command revision?", "AB CD; commands 1.3"});

    std::set<std::string_view> names;
    for (const Command& row : standard_commands())
        names.insert(row.name);
    for (const Dialect& one : dialects())
        for (const Command& row : one.commands)
            names.insert(row.name);
    for (const auto phrases :
         {standard_phrases(), konami_phrases(), namco_phrases(), taito_phrases(), sega_phrases()})
        for (const Phrase& phrase : phrases)
            CHECK(names.count(phrase.command) == 1);
}

TEST_CASE("code 70 is read by the board's ident, until a reset", "[capture]") {
    const std::string ident = "00: 01 01 " + test::hex(text::as_bytes(calendar_ident_prefix)) + " 00";
    const Texts texts = words({"01: 10", ident, "01: 70", "02: 70", "FF: F0 D9", "01: 70"});
    CHECK(texts[2] == "CLOCK: read the clock (no reply)");
    CHECK(texts[3] == "unknown command: 70 (the board's ident was not seen) (no reply)");
    CHECK(texts[5] == texts[3]);
}

TEST_CASE("pairing copes with a real bus", "[capture]") {
    const std::string ask = "CMDREV: command revision?";
    const std::string answer = "commands 1.3";
    SECTION("a start in the middle") {
        CHECK(words({"13 19", "00: 01 01 13", "01: 11", "FF", "00: 01 01 13"}) ==
              Texts{"2 stray bytes: 13 19", "bytes 01 13 (its request was not seen)", ask, "1 stray byte: FF",
                    answer});
    }
    SECTION("a damaged reply that is sent again") {
        CHECK(words({"01: 11", "E0 00 04 01 01 13 00", "01: 2F", "00: 01 01 13"}) ==
              Texts{ask, "bad checksum: E0 00 04 01 01 13 00", "RETRANSMIT: send the last reply again",
                    answer + " (retransmitted)"});
    }
    SECTION("a damaged request") {
        CHECK(words({"E0 01 02 11 00", "00: 03"}) == Texts{"bad checksum: E0 01 02 11 00", "checksum error"});
    }
    SECTION("a reply cut short") {
        CHECK(words({"01: 11", "E0 00 04", "01: 11", "00: 01 01 13"}) ==
              Texts{ask + " (no reply)", "3 stray bytes, from a frame cut short: E0 00 04",
                    ask + " (again, or an echo)", answer});
    }
    SECTION("a reply of another shape") {
        CHECK(words({"01: 11", "00: 01 01 13 AA"})[1] == answer + "; bytes AA (does not fit the request)");
    }
    SECTION("echoes at either end") {
        CHECK(words({">01: 11", "<01: 11", "<00: 01 01 13"}) == Texts{ask, "echo", answer});
        CHECK(words({"01: 11", "00: 01 01 13", "00: 01 01 13"}) == Texts{ask, answer, "echo"});
        CHECK(words({">E0", "<E0", ">01 02 11", "<01 02", ">14", "<11 14", "<00: 01 01 13"}) ==
              Texts{ask, "echo", answer});
    }
    SECTION("two resets") {
        CHECK(words({"FF: F0 D9", "FF: F0 D9"}) == Texts{"RESET: reset the bus", "RESET: reset the bus"});
    }
}

TEST_CASE("a frame for node 00 may be a Type X request", "[capture]") {
    const std::string poll = "TTXDIP: read the DIP switches 01; TTXWDTKICK: kick the watchdog";
    CHECK(words({"E0 00 04 01 01 08 0E", "00: 01 01 80 01 00"}) ==
          Texts{poll, "DIP switches 80; watchdog 00"});
    CHECK(words({"E0 00 04 01 01 08 0E"}) ==
          Texts{poll + " (or a reply whose request is missing) (no reply)"});
    CHECK(words({"01: 20 01 01", "00: 05 0B B8", "00: 01 01"})[1] ==
          "TTXWDTSET: set the watchdog to 30000 ms");
    CHECK(words({"01: 24", "00: 01 01 08"})[1] == "key 08");
    CHECK(words({"00: 01 01", "01: 11"})[0] == "bytes 01 (its request was not seen)");
    CHECK_THAT(words({"00: 01 01 00 00 00 00 00"})[0], contains("its request was not seen"));
}

TEST_CASE("only what says nothing new is a repeat", "[capture]") {
    const auto news = [](const Texts& items) { return words(items, nullptr, true).size() / 2; };
    const std::string ok = "00: 01 01";
    const std::string none = "00: 01 01 00 00";
    const std::string origin = "00: 01 01 00 00 00 00";
    CHECK(news({"01: 21 01", none, "02: 21 01", none, "01: 21 01", none, "02: 21 01", none}) == 2);
    CHECK(news({"01: 21 01", none, "01: 21 01", "00: 01 01 00 01", "01: 21 01", none}) == 3);
    CHECK(news({"01: 25 01", origin, "01: 25 02", origin, "01: 25 01", origin, "01: 25 02", origin}) == 2);
    CHECK(news({"01: 32 01 80", ok, "01: 32 01 00", ok, "01: 32 01 80", ok, "01: 32 01 80", ok}) == 3);
    CHECK(news({"01: 30 01 00 01", ok, "01: 30 01 00 01", ok}) == 2);
}

TEST_CASE("a story sums up transfers", "[capture]") {
    Texts texts;
    Story story([&](const Line& line) { texts.push_back(line.text); });
    narrate({"01: 70 01 02 00 00 02 4D 43",
             "00: 01 01",
             "01: 70 01 02 00 02 01 00",
             "00: 01 01",
             "01: 70 01 01 00 00 01 FF",
             "00: 01 01",
             "01: 71",
             "00: 01 01 00 00",
             "01: 71",
             "00: 01 01 00 00",
             "01: 76 74 80 00 02 00 00 00 10",
             "00: 01 01 01",
             "01: 71",
             "00: 01 01 02 00",
             "01: 70 00 02 00 00 02",
             "00: 01 01 4D 43",
             "01: 76 74 80 10 02 00 00 00 10",
             "00: 01 01 01",
             "01: 71",
             "00: 01 01 00 02"},
            dialect("white-io"), [&](Exchange exchange) { story.take(exchange); });
    story.flush();
    CHECK(texts == Texts{"write 3 bytes to RAM 020000 in 2 pieces: 4D 43 00",
                         "write 1 byte to RAM 010000: FF", "status? -> ready",
                         "read card 2 frames 0-31 -> 4D 43", "status? -> read failed"});
}

TEST_CASE("any stream comes out whole and printable, however it is cut", "[capture]") {
    std::mt19937 random(6);
    for (const Dialect& board : dialects()) {
        Buffer stream;
        for (int count = 0; count < 400; ++count) {
            const CommandTable table = random() % 2 != 0 ? board.commands : standard_commands();
            const Command& row = table[random() % table.size()];
            Buffer payload = random_bytes(random, 2 + random() % (count % 8 < 2 ? 80 : 12));
            Writer code(payload);
            count % 2 != 0 ? code.u16(0x0101) : row.code_size() == 2 ? code.u16(row.code) : code.u8(row.code);
            const WireFrame frame(count % 2 != 0 || board.name == "type-x" ? 0 : 1, payload);
            stream.insert(stream.end(), frame.bytes().begin(), frame.bytes().end());
            if (random() % 10 == 0)
                stream[stream.size() - 1 - random() % 5] =
                    static_cast<std::uint8_t>(random() % 2 != 0 ? sync_byte : random());
        }
        const auto dissect = [&](std::size_t piece) {
            Buffer out;
            std::string told;
            Roster roster;
            roster.assume(&board);
            Dissector dissector(
                [&](const Packet& packet) {
                    out.insert(out.end(), packet.record.bytes.begin(), packet.record.bytes.end());
                    told += packet.is_frame() ? to_line(packet).text : "";
                },
                roster);
            for (Reader rest(stream); !rest.rest().empty();)
                dissector.feed({.bytes = rest.take(piece)});
            dissector.finish();
            CHECK(out == stream);
            CHECK(std::ranges::all_of(told, [](char letter) { return letter >= ' ' && letter <= '~'; }));
            return told;
        };
        CHECK(dissect(stream.size()) == dissect(1 + random() % 7));
    }
}

/// The bytes in a text, or the refusal.
std::string read_text(std::string_view file, std::size_t piece) {
    std::string result;
    try {
        TextReader reader(recognise(file).encoding,
                          {[&](const Record& record) { result += text::hex(record.bytes, ""); },
                           [&](const std::string& warning) { result += warning; }});
        for (Reader rest(text::as_bytes(file)); !rest.rest().empty();)
            reader.feed(text::as_text(rest.take(piece)));
        reader.finish();
    } catch (const Error& error) {
        result += error.what();
    }
    return result;
}

TEST_CASE("damaged text is read or refused, the same however it is cut", "[capture]") {
    const std::array samples{
        "Title\r\n12:00:01.5 > E0 01 02 10 13 # ask\r\n[12:00:02] RX: 0xE0,0x00,0x03,0x01,0x01,0x05\r\n",
        "0000000 01e0 1002 e013 0300 0101 0005\n0000012 0000\n0000013\n",
        "Time [s],Value\n0.1,0xE0\n0.2,0x01\n0.3,0x02\n0.4,0x10\n0.5,\"0x13\"\n",
        "E00102101\n3E000030101\n05\n"};
    constexpr std::string_view letters = "0123456789E \n\r,;:.*#/\"[]<>=-x\\'";
    std::mt19937 random(6);
    for (const std::string sample : samples) {
        CHECK_THAT(read_text(sample, 1), contains("E001021013"));
        for (int round = 0; round < 40; ++round) {
            std::string file = sample;
            for (int change = 0; change < 3; ++change)
                file.replace(random() % file.size(), random() % 2, random() % 3,
                             letters[random() % letters.size()]);
            CHECK(read_text(file, file.size()) == read_text(file, 1 + random() % 5));
        }
    }
}

TEST_CASE("pcap packets are as documented", "[capture]") {
    const std::string tags = "00 0C 00 04 6A 76 73 00 00 00 00 00 ";
    const Buffer wire = bytes("E0 01 02 10 13");
    const std::vector<std::pair<Record, std::string>> cases{
        {{.side = Side::sent, .bytes = wire, .time = Time(7), .duration = Time(434)},
         "00 02 00 00 01 B2 E0 01 02 10 13"},
        {{.side = Side::received, .bytes = wire}, "00 05 00 00 00 00 E0 01 02 10 13"},
        {{.kind = Record::Kind::loss, .time = Time(7), .lost = 0x100000002}, "01 00 00 00 00 01 00 00 00 02"},
        {{.kind = Record::Kind::board, .node = 2, .bytes = text::as_bytes("AB"), .time = Time(7)},
         "02 00 02 41 42"},
    };
    for (const auto& [record, stored] : cases) {
        Buffer packet;
        encode_pcap_record(record, packet);
        CHECK(test::hex(packet) == tags + stored);
        Buffer again;
        encode_pcap_record(decode_pcap_record(pcap_link_type, packet, Time(7)).value_or(Record{}), again);
        CHECK(again == packet);
    }
    CHECK_FALSE(decode_pcap_record(pcap_link_type, bytes(tags + "03 00 00 00 00 00 00 00 00 00"), {}));
    CHECK_FALSE(decode_pcap_record(pcap_link_type,
                                   bytes("00 0C 00 04 64 6E 73 00 00 00 00 00 00 00 00 00 00 00 E0"), {}));
}

TEST_CASE("percentiles are within one in a hundred", "[capture]") {
    Histogram histogram;
    for (int micros = 1; micros <= 10'000; ++micros)
        histogram.add(Time(micros));
    CHECK(histogram.percentile(1) == Time(100));
    for (const unsigned percent : {3U, 50U, 99U, 100U})
        CHECK(std::abs(histogram.percentile(percent).count() - percent * 100) <= percent);
}

TEST_CASE("a replay stops before it would write to a card", "[capture]") {
    IoBoard board(test::generic_board());
    Chain chain;
    chain.add(board);
    LocalBus bus(chain);
    const auto replay = [&](bool allow_writes) {
        Replayer replayer(bus, {.allow_writes = allow_writes}, {}, [](const Replayer::Difference&) {});
        Dissector dissector([&](const Packet& packet) { replayer.take(packet); });
        for (const char* item : {"FF: F1 01", "00: 01 01", "01: 76 75 02 00 00 00 3F 00 01", "00: 01 01 01"})
            feed(dissector, item);
        return replayer.finish();
    };
    CHECK_THROWS_WITH(replay(false), contains("request 2 (CARDWRITE)"));
    CHECK(replay(true).requests == 2);
}

} // namespace
} // namespace jvs::capture
