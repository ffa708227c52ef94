#include "jvsctl/commands/573/machine.hpp"

#include "k573/host/failure.hpp"
#include "text/text.hpp"

namespace jvsctl {

Machine::Machine(const PortArguments& arguments)
    : port_(arguments.port), bus_(arguments.open()), board_(*bus_),
      driver_(board_, arguments.master_options().timeout) {}

void Machine::require_any(const k573::Enumeration& found) const {
    if (found.boards.empty())
        throw k573::Failure("addressing", no_board_words(port_));
}

k573::Target Machine::require(const k573::Enumeration& found, k573::FoundBoard::Kind kind) const {
    require_any(found);
    if (const k573::FoundBoard* board = found.find(kind))
        return board->target;

    std::vector<std::string> idents;
    for (const k573::FoundBoard& board : found.boards)
        idents.push_back("'" + board.ident + "'");
    const bool calendar = kind == k573::FoundBoard::Kind::calendar;
    throw k573::Failure("identification", std::string("there is no ") +
                                              (calendar ? "Master Calendar" : "White I/O") + " on " + port_ +
                                              ", only " + text::join(idents) + "; start jvsd with --device " +
                                              (calendar ? "master-calendar" : "white-io"));
}

} // namespace jvsctl
