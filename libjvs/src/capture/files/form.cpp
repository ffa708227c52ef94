#include "capture/files/form.hpp"

#include "capture/files/framed.hpp"
#include "text/text.hpp"
#include "text/unicode.hpp"

#include <jvs/error.hpp>

#include <algorithm>

namespace jvs::capture {
namespace {

using namespace std::string_view_literals;

constexpr auto encodings = std::to_array<Encoding>({
    {"\xEF\xBB\xBF"sv, "\r"sv}, // and the code pages, which agree with it on ASCII
    {"\xFF\xFE\0\0"sv, "\r\0\0\0"sv},
    {"\0\0\xFE\xFF"sv, "\0\0\0\r"sv},
    {"\xFF\xFE"sv, "\r\0"sv},
    {"\xFE\xFF"sv, "\0\r"sv},
});

struct Container {
    std::string_view magic;
    std::string_view advice;
};

constexpr auto containers = std::to_array<Container>({
    {"PK\3\4"sv,
     "it is a zip archive, a workbook or an analyser's session; unpack it, or export the bytes as CSV"},
    {"<SALEAE>"sv, "it is Saleae's binary export; export CSV instead"},
    {"\x1F\x8B\x08"sv, "it is compressed; pipe it in with zcat"},
    {"\xFD\x37zXZ\0"sv, "it is compressed; pipe it in with xzcat"},
    {"\x28\xB5\x2F\xFD"sv, "it is compressed; pipe it in with zstdcat"},
});

bool is_control(std::uint8_t byte) {
    return byte < ' ' && "\t\n\v\f\r\x1A\x1B"sv.find(static_cast<char>(byte)) == std::string_view::npos;
}

bool is_text_in(const Encoding& encoding, std::string_view head) {
    const bool marked = head.starts_with(encoding.mark);
    std::string decoded = text::decode_file(std::string(marked ? "" : encoding.mark).append(head));
    decoded.erase(decoded.find_last_not_of('\0') + 1); // what a crash leaves at the end of a log
    const Bytes bytes = text::as_bytes(decoded);
    const auto controls = static_cast<std::size_t>(std::ranges::count_if(bytes, is_control));
    const auto ascii =
        static_cast<std::size_t>(std::ranges::count_if(bytes, [](std::uint8_t byte) { return byte < 0x80; }));
    // Nearly any bytes are characters of some script in a wide encoding.
    return (marked || ascii * 4 > bytes.size()) && controls * 50 <= ascii;
}

} // namespace

bool is_pcap(std::string_view head) noexcept {
    constexpr std::array magics{"\xD4\xC3\xB2\xA1"sv, "\xA1\xB2\xC3\xD4"sv, "\x4D\x3C\xB2\xA1"sv,
                                "\xA1\xB2\x3C\x4D"sv};
    const auto starts = [&](std::string_view magic) { return head.starts_with(magic); };
    // pcapng's magic could be blank lines, but the length that follows it has a zero byte.
    return std::ranges::any_of(magics, starts) ||
           (starts("\n\r\r\n") && head.substr(0, 8).find('\0') != std::string_view::npos);
}

Form recognise(std::string_view head) {
    head = head.substr(0, form_head_size);
    if (is_pcap(head))
        return {Form::Kind::pcap};
    for (const Container& container : containers)
        if (head.starts_with(container.magic))
            throw Error(std::string(container.advice));

    FramedBytes framed;
    framed.add(text::as_bytes(head));
    if (framed.count() * 8 < head.size())
        for (const Encoding& encoding : encodings)
            if (is_text_in(encoding, head))
                return {Form::Kind::text, encoding};
    return {Form::Kind::raw};
}

} // namespace jvs::capture
