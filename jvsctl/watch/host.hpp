#pragma once

#include "jvsctl/arguments.hpp"
#include "linux/port.hpp"
#include "master/polled_board.hpp"

namespace jvsctl {

/// A master on a port that outlasts power cycles and unplugging. It tells the user of each trouble once.
class Host {
public:
    /// Throws Error if the port cannot be had.
    explicit Host(PortArguments arguments);

    /// Opens the port again if it went, and enumerates. Empty if there is no board yet.
    [[nodiscard]] std::vector<NodeInfo> find_boards();
    /// Returns false if the boards must be found again.
    bool poll(PolledBoard& board, std::vector<PolledBoard::Change>& changes, bool relieve_coin_counters);

    [[nodiscard]] std::uint32_t baud() const { return master_ ? master_->baud() : standard_baud; }

private:
    void open();
    bool attempt(const std::function<bool()>& work);
    bool sense_has_risen();
    void complain(const std::string& message);

    PortArguments arguments_;
    os::PortBookmark bookmark_;
    std::unique_ptr<Bus> bus_;
    std::unique_ptr<Master> master_;
    /// When to look at sense next; never, if it did not fall for these boards.
    std::optional<Duration> next_sense_look_;
    std::string last_complaint_;
};

} // namespace jvsctl
