#include "linux/pcap_writer.hpp"

#include "capture/files/form.hpp"
#include "capture/files/pcap_record.hpp"

#include <pcap/pcap.h>

#include <fcntl.h>
#include <unistd.h>

namespace jvs::os {
namespace {

namespace fs = std::filesystem;

constexpr int snapshot_length = 65535;

ssize_t append_to(void* text, const char* bytes, std::size_t size) noexcept {
    static_cast<std::string*>(text)->append(bytes, size);
    return static_cast<ssize_t>(size);
}

/// Returns the new name, or nothing if the file held no packet.
Path set_aside(const Path& path) {
    const Descriptor old(::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    std::array<char, sizeof(pcap_file_header) + 1> head;
    const ssize_t size = old ? ::read(old.get(), head.data(), head.size()) : -1;
    if (size < 0)
        throw SystemError("cannot record to " + path.string());
    if (size > 0 && !capture::is_pcap({head.data(), static_cast<std::size_t>(size)}))
        throw Error("cannot record to " + path.string() +
                    ": it exists and is not a pcap file; choose another name");
    if (static_cast<std::size_t>(size) < head.size())
        return {};

    const Path file = fs::canonical(path);
    for (unsigned number = 1;; ++number) {
        Path aside = file.string() + "." + std::to_string(number);
        if (fs::exists(fs::symlink_status(aside)))
            continue;
        if (::rename(file.c_str(), aside.c_str()) != 0)
            throw SystemError("cannot move the earlier capture " + path.string() + " aside");
        return aside;
    }
}

} // namespace

struct PcapEncoder::State {
    std::string written;
    std::vector<std::uint8_t> packet;
    std::unique_ptr<pcap_t, decltype(&pcap_close)> link{
        pcap_open_dead(capture::pcap_link_type, snapshot_length), pcap_close};
    std::unique_ptr<pcap_dumper_t, decltype(&pcap_dump_close)> dumper{nullptr, pcap_dump_close};
};

PcapEncoder::PcapEncoder() : state_(std::make_unique<State>()) {
    std::FILE* stream = state_->link ? ::fopencookie(&state_->written, "w", {.write = append_to}) : nullptr;
    if (stream)
        state_->dumper.reset(pcap_dump_fopen(state_->link.get(), stream));
    if (!state_->dumper)
        throw SystemError("cannot start a pcap file");
    header_ = take();
}

PcapEncoder::~PcapEncoder() = default;

void PcapEncoder::add(const capture::Record& record) {
    encode_pcap_record(record, state_->packet);
    const auto micros = std::max(record.time.value_or(capture::Time{}), capture::Time{}).count();
    const auto size = static_cast<bpf_u_int32>(state_->packet.size());
    const pcap_pkthdr header{
        {static_cast<time_t>(micros / 1'000'000), static_cast<suseconds_t>(micros % 1'000'000)}, size, size};
    pcap_dump(reinterpret_cast<u_char*>(state_->dumper.get()), &header, state_->packet.data());
}

std::string PcapEncoder::take() {
    pcap_dump_flush(state_->dumper.get());
    return std::exchange(state_->written, {});
}

CaptureFile create_capture_file(const Path& path) {
    std::error_code error;
    CaptureFile file;
    if (fs::is_regular_file(path, error))
        file.earlier = set_aside(path);
    const int access = fs::is_fifo(path, error) ? O_RDWR : O_WRONLY;
    file.fd = Descriptor(::open(path.c_str(), access | O_CREAT | O_TRUNC | O_NOCTTY | O_CLOEXEC, 0666));
    if (!file.fd)
        throw SystemError("cannot record to " + path.string());
    return file;
}

} // namespace jvs::os
