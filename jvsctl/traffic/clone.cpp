#include "jvsctl/traffic/clone.hpp"

#include "capture/words/phrase.hpp"
#include "linux/files.hpp"
#include "profile/board.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <fmt/core.h>

namespace jvsctl {
namespace {

using namespace jvs;
using Board = capture::Identities::Board;

std::string name_of(const Board& board) {
    return fmt::format("node {}, {}", board.node, capture::quoted(text::as_bytes(board.identity.ident)));
}

const Board& choose(const std::vector<Board>& boards, const std::string& capture_name) {
    if (boards.empty())
        throw Error(capture_name +
                    ": no board gives its ident in it; start recording before the host is switched on");
    const Board& last = boards.back();
    std::vector<std::string> names;
    std::ranges::transform(boards, std::back_inserter(names), name_of);
    if (std::ranges::any_of(boards, [&](const Board& board) { return board.node != last.node; }))
        throw UsageError(capture_name +
                         " has several boards; choose one with --node: " + text::join(names, "; "));
    if (boards.size() > 1)
        terminal::warn("several boards had that address, and the last was taken: " + text::join(names, "; "));
    if (!last.answered.contains(code::featchk))
        throw Error(capture_name + ": the feature list of " + name_of(last) +
                    " is not in it; record a whole boot, or a 'jvsctl scan'");
    return last;
}

std::vector<std::string> assumed_keys(const Board& board) {
    constexpr std::array<std::pair<std::uint8_t, const char*>, 3> revisions{
        {{code::cmdrev, "command-revision"},
         {code::jvsrev, "jvs-revision"},
         {code::commver, "comm-version"}}};
    std::vector<std::string> keys;
    for (const auto& [command, key] : revisions)
        if (!board.answered.contains(command))
            keys.emplace_back(key);
    return keys;
}

} // namespace

void save_profile(std::vector<Board> boards, const std::set<std::uint8_t>& nodes,
                  const std::string& capture_name, const std::string& file) {
    if (!nodes.empty() &&
        std::erase_if(boards, [&](const Board& board) { return !nodes.contains(board.node); }) != 0 &&
        boards.empty())
        throw Error(capture_name +
                    ": that node gives no ident in it; 'jvsctl decode --stats' lists those that do");
    const Board& board = choose(boards, capture_name);
    const profile::BoardProfile clone{.description = "Clone of " + board.identity.ident,
                                      .evidence =
                                          "Bus log: " + os::Path(capture_name).filename().string() + ".",
                                      .assumed = assumed_keys(board),
                                      .spec = {board.identity}};
    const std::string toml = profile::board_toml(clone);
    if (file == "-") {
        fmt::print("{}", toml);
    } else {
        if (std::error_code error;
            std::filesystem::exists(file, error) && std::filesystem::file_size(file, error) != 0)
            throw Error(file + " exists; remove it, or choose another name");
        os::write_file(file, toml, os::Existing::replace);
        fmt::print("wrote {}: {}\n", text::printable(file), name_of(board));
    }
    if (!clone.assumed.empty())
        terminal::warn("the capture does not have " + text::join(clone.assumed) +
                       ", so the profile has the standard's values");
    if (const std::string advice = profile::clone_warning(board.identity.ident); !advice.empty())
        terminal::warn(advice);
}

} // namespace jvsctl
