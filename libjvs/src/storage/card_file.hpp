// Cards on the disk. Everything here throws Error, naming the file, and then leaves it as it was.
#pragma once

#include "linux/file_lock.hpp"
#include "linux/files.hpp"
#include "ps1/container.hpp"

namespace jvs::storage {

/// Reads a file that should be a card or a save. Of a larger one it reads only enough to say what it is.
[[nodiscard]] std::string read_card_bytes(const os::Path& path);

/// Reads a card in any container. It takes no lock, as saves replace a file whole.
[[nodiscard]] ps1::CardDump read_card(const os::Path& path);

/// Writes a new card or save. Even with Existing::replace, it refuses to replace a card that is in use.
void write_card_bytes(const os::Path& path, Bytes contents, os::Existing existing);

/// Writes a formatted card, in the container that the name's ending suggests.
void create_card(const os::Path& path, os::Existing existing);

/// .gme, .vgs and .mem name their containers; anything else is raw. Throws UsageError for .vmp.
[[nodiscard]] ps1::Container container_for(const os::Path& path);

/// A card that is in use: no other slot, daemon or jvsctl can take it meanwhile.
class CardFile {
public:
    enum class Access : bool { read_only, read_write };

    CardFile(os::Path path, Access access);

    [[nodiscard]] const os::Path& path() const noexcept { return path_; }
    [[nodiscard]] const ps1::CardDump& dump() const noexcept { return dump_; }
    /// The file as it was last read or saved.
    [[nodiscard]] const std::string& contents() const noexcept { return contents_; }

    /// Whether the file's permissions and its file system allow a save.
    [[nodiscard]] bool is_writable() const;
    /// Whether a path leads to this very file.
    [[nodiscard]] bool is(const os::Path& path) const noexcept { return os::is_same_file(lock_.get(), path); }

    /// Returns once the image is on the disk, in the file's own container. It refuses if another
    /// program has changed the file.
    void save(const ps1::CardImage& image);

private:
    os::Path path_;
    os::Descriptor lock_;
    std::string contents_;
    ps1::CardDump dump_;
};

} // namespace jvs::storage
