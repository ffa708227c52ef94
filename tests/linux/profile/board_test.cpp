// TOML files, and board profiles both ways.
#include "profile/board.hpp"
#include "profile/shipped.hpp"
#include "support/catch.hpp"
#include "support/rig.hpp"
#include "support/temporary_folder.hpp"

#include <random>

using namespace jvs;
using namespace jvs::test;
using namespace std::string_literals;

namespace {

profile::BoardProfile load(const std::string& name, const std::string& overrides = "") {
    return profile::load_board(profile::from_flag("--device", "device", name),
                               profile::parse_toml(overrides, "flags"));
}

profile::BoardProfile load_text(std::string_view contents) {
    const TemporaryFolder folder;
    return load(folder.write("mine.toml", contents));
}

std::string features(const profile::BoardProfile& board) {
    return hex(board.spec.identity.feature_list);
}

std::string utf16(std::string_view ascii, bool big_endian) {
    std::string result;
    for (const char letter : ascii)
        result += big_endian ? std::string{'\0', letter} : std::string{letter, '\0'};
    return result;
}

} // namespace

TEST_CASE("a profile loads however it was saved", "[profile]") {
    const std::string clean = "ident = \"A;b\"\ncoin-slots = 2\ngun-alignment = \"right\"\n";
    const std::string crlf = "ident = \"A;b\"\r\ncoin-slots = 2\r\ngun-alignment = \"right\"";
    for (const std::string& contents :
         {clean, "\xEF\xBB\xBF" + clean, crlf, "\xFF\xFE" + utf16(crlf, false),
          "\xFE\xFF" + utf16(clean, true), utf16(clean, false),
          "IDENT = \"A;b\"\nCoin_Slots = \"0x2\"\nGun-Alignment = \"RIGHT\""s}) {
        const auto board = load_text(contents);
        CHECK(board.spec.identity.ident == "A;b");
        CHECK(features(board) == "02 02 00 00 00");
        CHECK(board.spec.gun_alignment == Alignment::right);
    }
    CHECK(load("Sega_837-14572").name == "sega-837-14572");
}

TEST_CASE("a bad profile is refused with its place and the way out", "[profile]") {
    const auto [line, message] = GENERATE(table<std::string, const char*>({
        {"swiches = 2", "mine.toml:2: swiches: unknown key; did you mean 'switches'?"},
        {"players = 300", "mine.toml:2: players: '300' is not allowed; give a whole number from 0 to 251"},
        {"players = [1]", "mine.toml:2: players: expected one value"},
        {"players = ", "mine.toml:2: "},
        {"IDENT = \"b\"", "mine.toml:2: IDENT: this key is given twice"},
        {"description = \"caf\xE9\"", "save the file as UTF-8"},
        {"extends = \"namco-jyo\"", "mine.toml:2: extends: 'namco-jyo' is neither a shipped profile nor a "
                                    "file; did you mean 'namco-jyu'?"},
        {R"(extends = "generic\u0000x")", "mine.toml:2: extends: a value has no NUL"},
        {"vendor-commands = \"cyberled\"", "did you mean 'cyberlead'?"},
        {"assumed = [\"output\"]", "mine.toml:2: assumed: 'output' is not allowed; did you mean 'outputs'?"},
        {"jvs-revision = 3.25", "give a revision from 0.0 to 9.9"},
        {"jvs-revision = 30", "give a revision from 0.0 to 9.9"},
        {"feature-list = \"01 02 0D 00\"", "give entries of four bytes, and then 00"},
        {"feature-list = \"00 01\"", "give entries of four bytes, and then 00"},
        {"firmware-date = \"1997\"", "it has 2 bytes; give exactly 8"},
        {"ident-bytes = \"41 00\"", "an ident holds no 00"},
        {"ident-bytes = \"" + repeated("41", 101) + "\"", "it has 101 bytes; give at most 100"},
        {"gun-x-range = [1]", "give the counts at the two edges"},
        {"gun-x-range = [0, 1024]\nscreen-x-bits = 10",
         "mine.toml:2: gun-x-range: the board declares 10 bits"},
        {"# " + std::string(5000, 'x'), "mine.toml:2: a line has at most 4096 bytes"},
    }));
    CHECK_THROWS_WITH(load_text("ident = \"a\"\n" + line), contains(message));
}

TEST_CASE("a profile needs an ident", "[profile]") {
    CHECK_THROWS_WITH(load_text(""), contains("mine.toml: the key 'ident' is missing"));
}

TEST_CASE("a profile extends a shipped one or its neighbour", "[profile]") {
    const TemporaryFolder folder;
    folder.write("Base.toml",
                 "extends = \"namco-jyu\"\ndescription = \"base\"\noutputs = 4\nassumed = \"outputs\"");
    const auto board = load(folder.write("mine.toml", "extends = \"base\"\njvs-revision = 2\nplayers = 0"),
                            "coin-slots = 1");
    CHECK(board.spec.identity.ident == "namco ltd.;JYU-PCB;Ver1.00;JPN,2Coins 2Guns");
    CHECK(board.spec.identity.jvs_revision == 0x20);
    CHECK(features(board) == "02 01 00 00 06 0A 0A 02 12 04 00 00 00");
    CHECK(board.assumed == std::vector<std::string>{"outputs"});
    CHECK(board.description.empty());

    CHECK(load(folder.write("generic.toml", "extends = \"generic\"")).spec == generic_board());
}

TEST_CASE("profiles that extend each other are refused by name", "[profile]") {
    const TemporaryFolder folder;
    folder.write("a.toml", "extends = \"b.toml\"");
    folder.write("b.toml", "\nextends = \"./a.toml\"");
    CHECK_THROWS_WITH(load(folder.write("mine.toml", "extends = \"a\"")),
                      contains("b.toml:2: extends: the profile 'a' extends itself (a -> b -> a)"));
}

TEST_CASE("a key changes its entry of an odd feature list, and leaves the rest", "[profile]") {
    CHECK(features(load_text("ident = \"a\"\nfeature-list = \"12080000 7F010203 01020D07 02020000 00\"\n"
                             "outputs = 9\ncoin-slots = 0\nrotary-inputs = 1")) ==
          "12 09 00 00 7F 01 02 03 01 02 0D 07 04 01 00 00 00");
}

TEST_CASE("gun, coin and Dash settings reach the board", "[profile]") {
    const BoardSpec spec =
        load("generic", "gun-x-range = \"91:824\"\ngun-y-range = [285, 38]\ngun-offscreen = 0xFFFF\n"
                        "first-coin-slot = 0\ndash = true")
            .spec;
    CHECK(spec.gun_x_range == AxisRange{91, 824});
    CHECK(spec.gun_y_range == AxisRange{285, 38});
    CHECK(spec.gun_offscreen == 0xFFFF);
    CHECK(spec.first_coin_slot == 0);
    CHECK(spec.identity.comm_version == 0x20);
    CHECK(spec.identity.speeds == 0x07);
}

TEST_CASE("every shipped board survives being written out", "[profile]") {
    const std::vector<std::string> names = profile::shipped_names("boards");
    REQUIRE(names.size() >= 20);
    for (const std::string& name : names) {
        const auto board = load(name);
        const auto copy = load_text(profile::board_toml(board));
        CHECK(copy.spec == board.spec);
        CHECK(copy.assumed == board.assumed);
    }
}

TEST_CASE("a clone has the identity of any original", "[profile]") {
    std::mt19937 random(11);
    const auto below = [&](unsigned end) { return static_cast<std::uint8_t>(random() % end); };
    for (int round = 0; round < 300; ++round) {
        Identity identity{"", below(256), below(256), below(256), {}, below(256)};
        for (int size = below(101); size > 0; --size)
            identity.ident += static_cast<char>(round % 2 == 0 ? ' ' + below(95) : 1 + below(255));
        for (int entries = below(round % 3 == 0 ? 63 : 2); entries > 0; --entries)
            for (const int byte :
                 {1 + below(0x16), +below(256), below(2) * below(256), below(2) * below(256)})
                identity.feature_list.push_back(static_cast<std::uint8_t>(byte));
        identity.feature_list.push_back(0);

        const std::string toml = profile::board_toml(identity, "A \"test\".\n");
        INFO(toml);
        REQUIRE(load_text(toml).spec.identity == identity);
    }
    CHECK_THROWS_WITH(profile::board_toml(Identity{std::string(101, 'x')}, ""), contains("101 characters"));
}
