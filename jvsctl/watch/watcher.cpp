#include "jvsctl/watch/watcher.hpp"

#include <algorithm>

namespace jvsctl {

Watcher::Watcher(Host& host, BoardView& view, bool gamepads, std::vector<OutputSetting> settings)
    : host_(&host), view_(&view), wants_gamepads_(gamepads), settings_(std::move(settings)) {}

bool Watcher::step() {
    if (!connected_ && !connect())
        return false;
    for (std::size_t index = 0; index < boards_.size() && connected_; ++index) {
        std::vector<PolledBoard::Change> changes;
        const bool answered = host_->poll(boards_[index], changes, wants_gamepads_);
        if (wants_gamepads_)
            gamepads_[index].update(boards_[index], changes, os::now());
        view_->polled(boards_[index], changes);
        if (!answered)
            disconnect();
    }
    return connected_;
}

bool Watcher::connect() {
    std::vector<NodeInfo> nodes = host_->find_boards();
    if (nodes.empty())
        return false;
    std::ranges::reverse(nodes);

    const bool first_time = boards_.empty();
    const auto is_same = [](const NodeInfo& node, const PolledBoard& board) {
        return node.identity == board.node().identity;
    };
    if (!std::ranges::equal(nodes, boards_, is_same))
        take_on(nodes);
    for (const OutputSetting& setting : settings_)
        if (!setting.apply(boards_) && first_time)
            throw UsageError(setting.complaint());

    connected_ = true;
    view_->found(boards_, host_->baud());
    return true;
}

void Watcher::take_on(const std::vector<NodeInfo>& nodes) {
    boards_.clear();
    gamepads_.clear();
    std::size_t next_player = 1;
    for (const NodeInfo& node : nodes) {
        boards_.emplace_back(node);
        if (wants_gamepads_)
            next_player += gamepads_.emplace_back(boards_.back(), next_player).size();
    }
}

void Watcher::disconnect() {
    connected_ = false;
    for (Gamepads& gamepads : gamepads_)
        gamepads.release();
    view_->lost();
}

void Watcher::set(const OutputSetting& setting) {
    if (!setting.apply(boards_))
        throw UsageError(setting.complaint());
    std::erase_if(settings_, [&](const OutputSetting& earlier) { return earlier.has_target_of(setting); });
    settings_.push_back(setting);
}

void Watcher::turn_outputs_off() {
    for (PolledBoard& board : boards_) {
        std::vector<PolledBoard::Change> unseen;
        board.clear_outputs();
        connected_ = connected_ && host_->poll(board, unseen, false);
    }
}

} // namespace jvsctl
