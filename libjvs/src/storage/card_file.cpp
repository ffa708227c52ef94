#include "storage/card_file.hpp"

#include "text/text.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace jvs::storage {
namespace {

os::Descriptor open_regular(const os::Path& path) {
    // Without O_NONBLOCK, opening a named pipe would wait for a writer.
    os::Descriptor fd(::open(path.c_str(), O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC));
    struct stat info {};
    if (!fd || ::fstat(fd.get(), &info) != 0)
        throw os::SystemError("cannot read " + path.string());
    if (!S_ISREG(info.st_mode))
        throw Error(fmt::format("{} is {}; give a card file", path.string(),
                                S_ISDIR(info.st_mode) ? "a folder" : "not a regular file"));
    return fd;
}

os::Descriptor open_locked(const os::Path& path) {
    for (;;) {
        os::Descriptor fd = open_regular(path);
        if (!os::try_lock(fd.get()))
            throw Error(path.string() + " is in use by a slot of a jvsd, or by another jvsctl; "
                                        "'jvsctl card eject' frees a card that is in a slot");
        if (os::is_same_file(fd.get(), path)) // or its holder has just saved, and let go of the old file
            return fd;
    }
}

std::string read_start(const os::Descriptor& fd, const os::Path& path) {
    std::string contents(ps1::max_card_file_size + 1, '\0');
    std::size_t size = 0;
    while (const ssize_t part =
               ::pread(fd.get(), &contents[size], contents.size() - size, static_cast<off_t>(size))) {
        if (part < 0)
            throw os::SystemError("cannot read " + path.string());
        size += part;
    }
    contents.resize(size);
    return contents;
}

/// For a file that cannot be replaced. Room is claimed first, so that a full disk changes nothing.
void write_in_place(const os::Path& path, std::string_view contents) {
    const os::Descriptor fd(::open(path.c_str(), O_WRONLY | O_CLOEXEC));
    if (!fd)
        throw os::SystemError("cannot write " + path.string());
    if (const int error = ::posix_fallocate(fd.get(), 0, static_cast<off_t>(contents.size())))
        throw os::SystemError("cannot write " + path.string(), error);
    os::write_all(fd.get(), contents, path);
    if (::fsync(fd.get()) != 0)
        throw os::SystemError("cannot write " + path.string());
}

/// A path as it must be typed into a shell.
std::string shell_word(const os::Path& path) {
    const std::string& plain = path.native();
    if (plain.find_first_of(" \t'\"\\$`&|;<>()[]{}*?!#~") == std::string::npos)
        return plain;
    return "'" + text::join(text::split(plain, '\''), "'\\''") + "'";
}

} // namespace

std::string read_card_bytes(const os::Path& path) {
    return read_start(open_regular(path), path);
}

ps1::CardDump read_card(const os::Path& path) {
    return ps1::parse_card(text::as_bytes(read_card_bytes(path)), path.string());
}

void write_card_bytes(const os::Path& path, Bytes contents, os::Existing existing) {
    std::error_code error;
    const bool exists = std::filesystem::exists(path, error);
    if (exists && existing == os::Existing::refuse)
        throw Error(path.string() + " exists; choose another name, or give --force to replace it");
    const os::Descriptor lock = exists ? open_locked(path) : os::Descriptor{};
    os::write_file(path, text::as_text(contents), existing);
}

void create_card(const os::Path& path, os::Existing existing) {
    ps1::CardDump blank{container_for(path)};
    ps1::format(blank.image);
    write_card_bytes(path, ps1::serialize(blank), existing);
}

ps1::Container container_for(const os::Path& path) {
    const std::string ending = text::lower(path.extension().string());
    if (ending == ".vmp")
        throw UsageError(path.string() + ": a .vmp needs Sony's signature, so it cannot be written; "
                                         "choose .mcr, .gme or .vgs");
    if (ending == ".gme")
        return ps1::Container::dexdrive;
    return ending == ".vgs" || ending == ".mem" ? ps1::Container::vgs : ps1::Container::raw;
}

CardFile::CardFile(os::Path path, Access access)
    : path_(std::move(path)), lock_(open_locked(path_)), contents_(read_start(lock_, path_)),
      dump_(ps1::parse_card(text::as_bytes(contents_), path_.string())) {
    if (access == Access::read_write && !ps1::can_write(dump_.container))
        throw Error(fmt::format("{0} is a .{1} card, which cannot be written back; convert it first: "
                                "jvsctl card convert {0} {2}",
                                shell_word(path_), to_words(dump_.container),
                                shell_word(os::Path(path_).replace_extension(".mcr"))));
}

bool CardFile::is_writable() const {
    struct stat info {};
    // Root may write anything, but someone who took the write bits away meant it.
    return ::stat(path_.c_str(), &info) == 0 && (info.st_mode & 0222U) != 0 &&
           ::access(path_.c_str(), W_OK) == 0;
}

void CardFile::save(const ps1::CardImage& image) {
    if (read_card_bytes(path_) != contents_)
        throw Error(path_.string() +
                    " was changed by another program, so it is left as that program wrote it");
    if (!is(path_)) // an identical copy has taken its place
        lock_ = open_locked(path_);
    if (!is_writable())
        throw Error("cannot write " + path_.string() + ": it is read-only");

    ps1::CardDump changed{dump_.container, dump_.header, image};
    const std::string contents(text::as_text(ps1::serialize(changed)));
    if (os::can_replace(lock_.get(), path_))
        lock_ = os::write_file(path_, contents, os::Existing::replace);
    else
        write_in_place(path_, contents);
    contents_ = contents;
    dump_ = std::move(changed);
}

} // namespace jvs::storage
