#include "capture/identities.hpp"

#include <algorithm>
#include <utility>

namespace jvs::capture {
namespace {

constexpr std::size_t most_boards = 256;

/// Returns false for a command that says nothing about the board.
bool take_down(Identity& identity, std::uint16_t command, Bytes data) {
    switch (command) {
    case code::ioident: identity.ident.assign(data.begin(), data.end() - 1); break;
    case code::cmdrev: identity.command_revision = data.front(); break;
    case code::jvsrev: identity.jvs_revision = data.front(); break;
    case code::commver: identity.comm_version = data.front(); break;
    case code::featchk: identity.feature_list.assign(data.begin(), data.end()); break;
    case code::commsup: identity.speeds = data.front(); break;
    default: return false;
    }
    return true;
}

} // namespace

void Identities::add(const Packet& packet) {
    if (packet.resets())
        close_enumeration();
    if (packet.pairing != Packet::Pairing::fits)
        return;
    for (const Step& step : packet.steps)
        if (step.succeeded() &&
            take_down(current_[packet.node].identity, step.call.command->code, step.answer->data))
            current_[packet.node].answered.insert(static_cast<std::uint8_t>(step.call.command->code));
}

/// A host may ask a board only its name at one enumeration and all the rest at another.
void Identities::close_enumeration() {
    for (auto& entry : std::exchange(current_, {})) {
        Board& board = entry.second;
        board.node = entry.first;
        if (!board.answered.contains(code::ioident))
            continue;
        const auto known = std::ranges::find_if(boards_, [&](const Board& other) {
            return other.node == board.node && other.identity.ident == board.identity.ident;
        });
        if (known == boards_.end() && boards_.size() < most_boards)
            boards_.push_back(std::move(board));
        else if (known != boards_.end() && board.answered.size() >= known->answered.size())
            *known = std::move(board);
    }
}

std::vector<Identities::Board> Identities::finish() {
    close_enumeration();
    return std::exchange(boards_, {});
}

} // namespace jvs::capture
