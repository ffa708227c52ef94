#include "ps1/foreign_files.hpp"

#include "ps1/frames.hpp"

namespace jvs::ps1 {
namespace {

using namespace std::string_view_literals;

struct Mark {
    std::size_t at;
    std::string_view bytes;
    std::string_view explanation;
};

constexpr std::string_view ps2_save =
    "is a PlayStation 2 save; a 573 reads only PlayStation 1 cards and saves";

constexpr auto marks = std::to_array<Mark>({
    {0, "Sony PS2 Memory Card Format",
     "is a PlayStation 2 card; a 573 reads only PlayStation 1 cards, which hold 128 KiB"},
    {0, "Ps2PowerSave", ps2_save},
    {0, "PK\x03\x04", "is a ZIP archive; unpack it, and give the file inside"},
    {0, "PK\x05\x06", "is an empty ZIP archive; give a card file"},
    {0, "Rar!\x1A\x07", "is a RAR archive; unpack it, and give the file inside"},
    {0, "7z\xBC\xAF\x27\x1C", "is a 7-Zip archive; unpack it, and give the file inside"},
    {0, "\x1F\x8B\x08", "is a gzip archive; unpack it, and give the file inside"},
    {0,
     "\xFD"
     "7zXZ\0"sv,
     "is an xz archive; unpack it, and give the file inside"},
    {0, "\x28\xB5\x2F\xFD", "is a Zstandard archive; unpack it, and give the file inside"},
    {4, "1AY&SY", "is a bzip2 archive; unpack it, and give the file inside"},
    {257, "ustar", "is a tar archive; unpack it, and give the file inside"},
    {0, "#RZIPv", "is compressed by RetroArch; turn off its save file compression, and save again"},
});

} // namespace

std::string_view explain_foreign(Bytes file) noexcept {
    if (file.empty())
        return "is empty; 'jvsctl card new' makes a formatted card";
    for (const Mark& mark : marks)
        if (has_mark(file, mark.at, mark.bytes))
            return mark.explanation;
    return has_mark(file, 0, "\0VSP"sv) && has_mark(file, 0x3C, "\2") ? ps2_save : "";
}

} // namespace jvs::ps1
