#pragma once

#include "linux/pcap_writer.hpp"

namespace jvsctl {

using namespace jvs;

/// The file of -w. It is made at the first flush, so a command that fails at once leaves none.
class PcapOutput {
public:
    /// "-" is standard output.
    explicit PcapOutput(os::Path path);

    void add(const capture::Record& record);
    void flush();

private:
    os::Path path_;
    os::PcapEncoder encoder_;
    os::Descriptor file_;
    std::size_t unwritten_ = 0;
};

} // namespace jvsctl
