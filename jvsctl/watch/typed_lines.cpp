#include "jvsctl/watch/typed_lines.hpp"

#include "linux/descriptor.hpp"
#include "program/terminal.hpp"
#include "text/text.hpp"

#include <csignal>

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace jvsctl {
namespace {

using namespace jvs;

constexpr std::size_t longest_line = 1024;
constexpr std::size_t lines_per_poll = 256;

} // namespace

// Were standard input closed, its number would soon be the port's.
TypedLines::TypedLines() : fd_(::fcntl(STDIN_FILENO, F_GETFD) >= 0 ? STDIN_FILENO : -1) {
    std::signal(SIGTTIN, SIG_IGN); // in the background, a read of the terminal fails and does not stop us
}

std::vector<std::string> TypedLines::until(Duration deadline) {
    std::vector<std::string> lines;
    // A descriptor of -1 only waits: past the end of the input, and to hold back a flood.
    while (os::wait_for(lines.size() < lines_per_poll ? fd_ : -1, POLLIN, deadline - os::now()) != 0) {
        read_into(lines);
        if (os::now() >= deadline)
            break;
    }
    return lines;
}

void TypedLines::read_into(std::vector<std::string>& lines) {
    std::array<char, longest_line> buffer{};
    const ssize_t size = ::read(fd_, buffer.data(), buffer.size());
    if (size < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (size <= 0) {
        fd_ = -1;
        end_line(lines);
        return;
    }
    for (const char c : std::span(buffer).first(size)) {
        if (c == '\n' || c == '\r')
            end_line(lines);
        else if (partial_.size() <= longest_line)
            partial_ += c;
    }
}

void TypedLines::end_line(std::vector<std::string>& lines) {
    constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
    std::string line = std::exchange(partial_, {});
    if (line.starts_with(byte_order_mark))
        line.erase(0, byte_order_mark.size());
    if (line.size() > longest_line)
        terminal::warn("a line of more than 1024 bytes was passed over");
    else if (!text::trim(line).empty())
        lines.push_back(std::move(line));
}

} // namespace jvsctl
