#pragma once

#include "capture/story.hpp"
#include "jvsctl/traffic/arguments.hpp"
#include "jvsctl/traffic/pcap_output.hpp"

namespace jvsctl {

/// What sniff and decode do with each packet: filter it, print it and record it.
class View {
public:
    /// Throws UsageError. Without `prints` it only records and warns.
    View(const ViewArguments& arguments, bool prints);

    void take(const capture::Packet& packet);
    /// Hands what has been printed and recorded to the system.
    void flush();
    /// The bus has fallen silent: shows what was waiting for more.
    void pause();
    /// Warns of what the lines could not say.
    void finish();

    [[nodiscard]] std::uint64_t frames() const noexcept { return frames_; }
    [[nodiscard]] std::uint64_t good_frames() const noexcept { return good_frames_; }
    [[nodiscard]] std::uint64_t bytes() const noexcept { return bytes_; }

private:
    [[nodiscard]] bool is_wanted(capture::Exchange exchange) const;
    void show(capture::Exchange exchange);
    void show(const capture::Line& line);

    const ViewArguments* arguments_;
    bool prints_;
    std::set<std::uint8_t> nodes_;
    std::set<std::string, std::less<>> commands_;
    std::optional<PcapOutput> pcap_;
    capture::Narrator narrator_;
    capture::Story story_;
    bool timed_ = false;

    std::uint64_t frames_ = 0;
    std::uint64_t good_frames_ = 0;
    std::uint64_t bytes_ = 0;
    std::uint64_t stray_bytes_ = 0;
    std::uint64_t lost_bytes_ = 0;
    std::optional<std::uint8_t> unknown_board_;
};

} // namespace jvsctl
