#pragma once

#include "capture/line.hpp"

#include <map>

namespace jvs::capture {

/// Tells the exchanges that say something new from the polls that do not.
class Novelty {
public:
    /// Whether each command has the arguments and the answer that it had the last time, and none
    /// of them counts each time it runs. `reply` is null if there was none.
    bool is_repeat(const Line& request, const Line* reply);

private:
    /// By node, then by what was asked: how that went the last time.
    std::map<std::uint8_t, std::map<std::string, std::string>> latest_;
};

} // namespace jvs::capture
