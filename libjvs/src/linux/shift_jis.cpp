#include "linux/shift_jis.hpp"

#include <cstdint>

#include <iconv.h>

namespace jvs::os {

std::string from_shift_jis(std::string_view bytes) {
    iconv_t converter = ::iconv_open("UTF-8", "CP932");
    // A stripped-down system may lack the table; ASCII still comes through.
    const bool can_convert = reinterpret_cast<std::intptr_t>(converter) != -1;

    std::string input(bytes);
    std::string result;
    char* in = input.data();
    for (std::size_t left = input.size(); left > 0;) {
        if (can_convert) {
            std::string chunk(3 * left, '\0');
            char* out = chunk.data();
            std::size_t room = chunk.size();
            ::iconv(converter, &in, &left, &out, &room);
            result.append(chunk.data(), out);
        }
        if (left > 0) {
            result += static_cast<std::uint8_t>(*in) < 0x80 ? std::string(1, *in) : "\uFFFD";
            ++in;
            --left;
        }
    }
    if (can_convert)
        ::iconv_close(converter);
    return result;
}

} // namespace jvs::os
