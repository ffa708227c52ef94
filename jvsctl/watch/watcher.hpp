#pragma once

#include "jvsctl/watch/board_view.hpp"
#include "jvsctl/watch/gamepads.hpp"
#include "jvsctl/watch/host.hpp"
#include "jvsctl/watch/output_setting.hpp"

namespace jvsctl {

/// Carries the boards' inputs to the view and the gamepads, and the user's settings to their outputs.
class Watcher {
public:
    /// The host and the view must outlive it.
    Watcher(Host& host, BoardView& view, bool gamepads, std::vector<OutputSetting> settings);

    /// Polls every board once, after finding them if need be. Returns false while there is none.
    /// Throws UsageError if the first boards found lack an output of the first settings.
    bool step();
    /// Throws UsageError if no board has the output. It is set again after every reset.
    void set(const OutputSetting& setting);
    /// Leaves no lamp, motor or coil on.
    void turn_outputs_off();

private:
    bool connect();
    void take_on(const std::vector<NodeInfo>& nodes);
    void disconnect();

    Host* host_;
    BoardView* view_;
    bool wants_gamepads_;
    std::vector<OutputSetting> settings_;
    /// Nearest the host first. They and their gamepads are kept while the same boards come back.
    std::vector<PolledBoard> boards_;
    std::vector<Gamepads> gamepads_;
    bool connected_ = false;
};

} // namespace jvsctl
