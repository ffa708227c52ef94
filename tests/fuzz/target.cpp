#include "fuzz/target.hpp"

#include "text/text.hpp"

#include <cstdio>
#include <cstdlib>

namespace jvs::fuzz {
namespace {

std::map<std::string, const Target*>& registry() {
    static std::map<std::string, const Target*> all;
    return all;
}

} // namespace

Target::Target(const char* name, void (*run_input)(Bytes), Seeds (*make_seeds)(), Pace its_pace)
    : run(run_input), seeds(make_seeds), pace(its_pace) {
    registry().emplace(name, this);
}

const std::map<std::string, const Target*>& targets() {
    return registry();
}

void require(bool holds, const char* claim) {
    if (holds)
        return;
    std::fprintf(stderr, "it does not hold that %s\n", claim);
    std::abort();
}

std::string from_hex(std::string_view hex) {
    std::string bytes;
    for (const std::string& word : text::split(hex, ' ')) {
        const auto parsed = text::parse_hex(word);
        require(parsed.has_value(), "a seed is hex");
        bytes += text::as_text(*parsed);
    }
    return bytes;
}

std::string framed(std::uint8_t node, std::string_view hex) {
    return std::string(text::as_text(WireFrame(node, text::as_bytes(from_hex(hex))).bytes()));
}

std::string example_of(const Command& command, CommandTable table) {
    const std::string bytes = from_hex(text::hex(command.code, 2 * static_cast<int>(command.code_size()))) +
                              std::string(100, '\1') + '\0';
    Bytes rest = text::as_bytes(bytes);
    return std::string(text::as_text(take_call(rest, table).bytes));
}

std::vector<std::string> conversation(std::string_view ident) {
    return {framed(0xFF, "F0 D9"),
            framed(0xFF, "F0 D9"),
            framed(0xFF, "F1 01"),
            framed(0, "01 01"),
            framed(1, "10"),
            framed(0, "01 01 " + text::hex(text::as_bytes(ident)) + " 00"),
            framed(1, "11 12 13"),
            framed(0, "01 01 13 01 30 01 10"),
            framed(1, "14"),
            framed(0, "01 01 01 02 0D 00 02 02 00 00 03 02 0A 00 12 06 00 00 00"),
            framed(1, "20 02 02 21 02 22 02 32 01 E0"),
            framed(0, "01 01 80 D0 00 00 00 01 00 03 00 00 01 80 00 7F C0 01"),
            framed(1, "2F"),
            framed(0, "03")};
}

} // namespace jvs::fuzz
