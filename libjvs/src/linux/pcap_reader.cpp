#include "linux/pcap_reader.hpp"

#include "capture/files/pcap_record.hpp"
#include "text/text.hpp"

#include <pcap/pcap.h>

#include <algorithm>

namespace jvs::os {
namespace {

/// libpcap reads from a FILE, and no exception may pass through it.
struct Stream {
    const ByteSource* source;
    std::string_view unread;
    bool ended = false;
    std::exception_ptr fault;

    static ssize_t read(void* cookie, char* buffer, std::size_t room) noexcept {
        Stream& stream = *static_cast<Stream*>(cookie);
        try {
            while (stream.unread.empty() && !stream.ended) {
                const auto bytes = (*stream.source)();
                stream.unread = bytes.value_or("");
                stream.ended = bytes == "";
            }
        } catch (...) {
            stream.fault = std::current_exception();
            return -1;
        }
        const std::size_t size = stream.unread.copy(buffer, room);
        stream.unread.remove_prefix(size);
        return static_cast<ssize_t>(size);
    }

    void rethrow() const {
        if (fault)
            std::rethrow_exception(fault);
    }
};

using Handle = std::unique_ptr<pcap_t, decltype(&pcap_close)>;

Handle open_stream(Stream& stream) {
    std::FILE* file = ::fopencookie(&stream, "r", {.read = Stream::read});
    if (!file)
        throw SystemError("cannot read it");
    std::array<char, PCAP_ERRBUF_SIZE> why{};
    Handle handle(pcap_fopen_offline(file, why.data()), pcap_close);
    if (!handle) {
        std::fclose(file);
        stream.rethrow();
        throw Error("its pcap header is damaged or cut off (" + std::string(why.data()) + ")");
    }
    if (const int type = pcap_datalink(handle.get()); !capture::is_readable_link_type(type))
        throw Error(
            "it is a capture of " + std::string(pcap_datalink_val_to_description_or_dlt(type)) +
            ", not of a JVS bus; if its packets are bare wire bytes, relabel it with 'editcap -T user0'");
    return handle;
}

capture::Time time_of(const pcap_pkthdr& header) {
    // The file's seconds are unsigned, and libpcap 1.10 reads them as signed: this lasts until 2106.
    return std::chrono::seconds(static_cast<std::uint32_t>(header.ts.tv_sec)) +
           capture::Time(header.ts.tv_usec);
}

} // namespace

void read_pcap(const ByteSource& source, const capture::Output& output) {
    Stream stream{&source};
    const Handle handle = open_stream(stream);
    const int link_type = pcap_datalink(handle.get());
    std::uint64_t packets = 0;
    std::uint64_t foreign = 0;
    std::uint64_t clipped = 0;
    pcap_pkthdr* header = nullptr;
    const u_char* data = nullptr;
    int result = 0;
    while ((result = pcap_next_ex(handle.get(), &header, &data)) == 1) {
        ++packets;
        clipped += header->caplen < header->len ? 1 : 0;
        if (const auto record =
                capture::decode_pcap_record(link_type, {data, header->caplen}, time_of(*header)))
            output.record(*record);
        else
            ++foreign;
    }

    stream.rethrow();
    if (foreign != 0)
        output.warn("passed over " + text::plural(foreign, "packet") +
                    " of another protocol or of a later release");
    if (clipped != 0)
        output.warn("the end of " + text::plural(clipped, "packet") + " was not recorded");
    const std::string place = "packet " + std::to_string(packets + 1);
    if (result == PCAP_ERROR && stream.ended)
        output.warn("the file is cut off in " + place);
    else if (result == PCAP_ERROR)
        throw Error(place + " is damaged (" + pcap_geterr(handle.get()) + ")");
}

} // namespace jvs::os
