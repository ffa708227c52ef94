#include "jvsctl/traffic/pcap_output.hpp"

#include "program/terminal.hpp"

#include <unistd.h>

namespace jvsctl {

PcapOutput::PcapOutput(os::Path path) : path_(std::move(path)) {
    if (path_ == "-" && terminal::is_terminal(stdout))
        throw UsageError(
            "-w - would write a pcap file to the terminal; pipe it into a program, or name a file");
}

void PcapOutput::add(const capture::Record& record) {
    constexpr std::size_t most_unwritten = 1024;
    encoder_.add(record);
    if (++unwritten_ >= most_unwritten)
        flush();
}

void PcapOutput::flush() {
    if (!file_) {
        os::CaptureFile file = path_ == "-" ? os::CaptureFile{os::Descriptor(::dup(STDOUT_FILENO))}
                                            : os::create_capture_file(path_);
        if (!file.earlier.empty())
            terminal::warn("the earlier capture is now " + file.earlier.string());
        file_ = std::move(file.fd);
        os::write_all(file_.get(), encoder_.header(), path_);
    }
    unwritten_ = 0;
    os::write_all(file_.get(), encoder_.take(), path_);
}

} // namespace jvsctl
