// The short pass: `fuzz-seeded [ROUNDS [TARGET...]]` gives each target its seeds, then ROUNDS damaged
// copies of them. The damage is the same on every run and every machine.
#include "fuzz/target.hpp"

#include "text/text.hpp"

#include <algorithm>
#include <cstdio>
#include <random>

namespace jvs::fuzz {
namespace {

constexpr std::int64_t default_rounds = 500;

std::string damaged(const Seeds& seeds, std::mt19937& random) {
    const auto below = [&](std::size_t end) { return random() % end; };
    std::string input = seeds[below(seeds.size())];
    for (std::size_t blows = 1 + below(6); blows > 0 && !input.empty(); --blows) {
        // Most formats say most at their start.
        const std::size_t at = below(1 + below(input.size()));
        const std::string& other = seeds[below(seeds.size())];
        const std::size_t size = 1 + below(16);
        switch (below(8)) {
        case 0: input.erase(at, size); break;
        case 1: input.insert(at, other, below(other.size() + 1), size); break;
        case 2: input.resize(input.size() - std::min(at, size)); break;
        case 3: input[at] = std::string_view("\x00\x01\x7F\x80\xD0\xE0\xFF\n", 8)[below(8)]; break;
        case 4: input[at] = static_cast<char>(input[at] ^ 1 << below(8)); break;
        case 5: ++input[at]; break;
        default: input[at] = static_cast<char>(random());
        }
    }
    return input;
}

void run(const Target& target, std::string_view input) {
    // A copy of the exact size, so that a sanitizer sees any read past its end.
    target.run(std::vector<std::uint8_t>(input.begin(), input.end()));
}

void pass(const std::string& name, const Target& target, std::int64_t rounds) {
    const Seeds seeds = target.seeds();
    require(!seeds.empty(), "a target has seeds");
    std::fprintf(stderr, "%s: %zu seeds\n", name.c_str(), seeds.size());
    for (const std::string& seed : seeds)
        run(target, seed);
    std::mt19937 random(573);
    for (rounds /= target.pace == Target::Pace::slow ? 10 : 1; rounds > 0; --rounds)
        run(target, damaged(seeds, random));
}

} // namespace
} // namespace jvs::fuzz

int main(int argc, char** argv) {
    using namespace jvs;
    const auto rounds = argc > 1 ? text::parse_integer(argv[1]) : fuzz::default_rounds;
    const std::vector<std::string> names(argv + std::min(argc, 2), argv + argc);
    const auto is_target = [](const std::string& name) { return fuzz::targets().contains(name); };
    if (!rounds || !std::ranges::all_of(names, is_target)) {
        std::fputs("usage: fuzz-seeded [ROUNDS [TARGET...]]\n", stderr);
        return 2;
    }
    for (const auto& target : fuzz::targets())
        if (names.empty() || std::ranges::count(names, target.first) != 0)
            fuzz::pass(target.first, *target.second, *rounds);
}
