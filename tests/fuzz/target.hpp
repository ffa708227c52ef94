// A fuzz target feeds any bytes to one parser, and checks what must hold whatever they are. The same
// targets run under libFuzzer (scripts/fuzz) and, briefly, in the ordinary tests.
#pragma once

#include <jvs/error.hpp>
#include <jvs/protocol/command.hpp>

#include <map>
#include <string>
#include <vector>

namespace jvs::fuzz {

/// Each is the bytes of an input that gets far into the parser.
using Seeds = std::vector<std::string>;

/// Define one at namespace scope.
struct Target {
    /// A slow one gets a tenth of the rounds in the ordinary tests.
    enum class Pace : bool { quick, slow };

    Target(const char* name, void (*run_input)(Bytes), Seeds (*make_seeds)(), Pace its_pace = Pace::quick);

    void (*run)(Bytes input);
    Seeds (*seeds)();
    Pace pace;
};

[[nodiscard]] const std::map<std::string, const Target*>& targets();

/// Ends the program, saying what should have held.
void require(bool holds, const char* claim);

/// Runs `parse`, and returns whether it took the input. It may refuse only with an Error that has words.
template <typename Parse>
bool accepts(Parse parse) {
    try {
        parse();
        return true;
    } catch (const Error& error) {
        require(*error.what() != '\0', "a refusal says why");
        return false;
    }
}

/// "20 02 02" as bytes, for seeds.
[[nodiscard]] std::string from_hex(std::string_view hex);
/// The same as a frame on the wire.
[[nodiscard]] std::string framed(std::uint8_t node, std::string_view hex);
/// A row's command, with ones for its arguments.
[[nodiscard]] std::string example_of(const Command& command, CommandTable table);
/// A host finding a board and polling it, frame by frame.
[[nodiscard]] std::vector<std::string> conversation(std::string_view ident = "libjvs;fuzz;1");

} // namespace jvs::fuzz
