#include "linux/capture_reader.hpp"

#include "capture/files/framed.hpp"
#include "capture/files/text_reader.hpp"
#include "linux/pcap_reader.hpp"
#include "text/text.hpp"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace jvs::os {
namespace {

using capture::Form;

constexpr auto pipe_patience = std::chrono::milliseconds(300);

/// Whether the little that a slow pipe has given shows its form.
bool is_telling(std::string_view head) {
    capture::FramedBytes framed;
    framed.add(text::as_bytes(head));
    return framed.count() * 2 > head.size() ||
           (head.size() > 64 && capture::recognise(head).kind == Form::Kind::text && head.ends_with('\n'));
}

class FileSource {
public:
    FileSource(int fd, std::function<void()> on_wait) : fd_(fd), on_wait_(std::move(on_wait)) {}

    std::optional<std::string_view> operator()() {
        if (wait_for(fd_, POLLIN, {}) == 0) {
            if (on_wait_)
                on_wait_();
            if (!paused_ && wait_for(fd_, POLLIN, pipe_patience) == 0) {
                paused_ = true;
                return std::nullopt;
            }
        }
        paused_ = false;
        for (;;) {
            if (const ssize_t size = ::read(fd_, buffer_.data(), buffer_.size()); size >= 0)
                return std::string_view(buffer_.data(), size);
            if (errno != EINTR && errno != EAGAIN)
                throw SystemError("cannot read it");
            wait_for(fd_, POLLIN, std::chrono::hours(1));
        }
    }

private:
    int fd_;
    std::function<void()> on_wait_;
    std::string buffer_ = std::string(64 << 10, '\0');
    bool paused_ = false;
};

} // namespace

Form::Kind read_capture(const ByteSource& source, const capture::Output& output) {
    std::string head;
    std::optional<std::string_view> latest;
    do {
        latest = source();
        head += latest.value_or("");
    } while (head.size() < capture::form_head_size && !capture::is_pcap(head) &&
             (latest ? !latest->empty() : !is_telling(head)));
    if (head.empty())
        throw Error("it is empty");

    // The head once more, then how it ended if that was with a pause or for good, then the rest.
    int step = 0;
    const ByteSource whole = [&]() -> std::optional<std::string_view> {
        step = std::min(step + 1, 3);
        if (step == 1)
            return head;
        return step == 2 && latest.value_or("").empty() ? latest : source();
    };

    const Form form = capture::recognise(head);
    if (form.kind == Form::Kind::pcap) {
        read_pcap(whole, output);
        return form.kind;
    }
    std::optional<capture::TextReader> text;
    if (form.kind == Form::Kind::text)
        text.emplace(form.encoding, output);
    for (auto bytes = whole(); bytes != ""; bytes = whole()) {
        if (text)
            bytes ? text->feed(*bytes) : text->pause();
        else if (bytes)
            output.record({.bytes = text::as_bytes(*bytes)});
    }
    if (text)
        text->finish();
    return form.kind;
}

Form::Kind read_capture_file(const Path& path, const capture::Output& output,
                             const std::function<void()>& on_wait) {
    const std::string name = path == "-" ? "standard input" : path.string();
    const Descriptor fd(path == "-" ? ::dup(STDIN_FILENO)
                                    : ::open(path.c_str(), O_RDONLY | O_NOCTTY | O_CLOEXEC));
    if (!fd)
        throw SystemError("cannot read " + name);
    if (path != "-" && ::isatty(fd.get()) != 0)
        throw UsageError(name + " is a port, not a capture; listen to it with 'jvsctl sniff --port " + name +
                         "'");

    // What the caller throws is no fault of the file's, so it passes the readers in a wrapper.
    struct CallersFault {
        std::exception_ptr error;
    };
    const auto pass_on = [&](const capture::Record& record) {
        try {
            output.record(record);
        } catch (...) {
            throw CallersFault{std::current_exception()};
        }
    };
    try {
        return read_capture(FileSource(fd.get(), on_wait),
                            {pass_on, [&](const std::string& what) { output.warn(name + ": " + what); }});
    } catch (const CallersFault& fault) {
        std::rethrow_exception(fault.error);
    } catch (const Error& error) {
        throw Error(name + ": " + error.what());
    }
}

} // namespace jvs::os
