#pragma once

#include <jvs/link/bus.hpp>

#include <string>
#include <vector>

namespace jvsctl {

/// Standard input as lines, read between polls.
class TypedLines {
public:
    TypedLines();

    /// Waits until `deadline`, on os::now()'s clock, and returns the lines that came.
    [[nodiscard]] std::vector<std::string> until(jvs::Duration deadline);

private:
    void read_into(std::vector<std::string>& lines);
    void end_line(std::vector<std::string>& lines);

    int fd_;
    std::string partial_;
};

} // namespace jvsctl
