#pragma once

#include "linux/files.hpp"
#include "program/json.hpp"

namespace jvsd {

using namespace jvs;

/// The folder whose cards a client may name without a path. Its functions wait for the disk.
class CardFolder {
public:
    static constexpr std::size_t max_cards = 1000;

    explicit CardFolder(os::Path folder) noexcept : folder_(std::move(folder)) {}

    /// Throws UsageError for a name that could lead out of the folder, as a symlink could.
    [[nodiscard]] os::Path path_of(const std::string& name) const;

    [[nodiscard]] Json list() const;
    /// Neither replaces a file.
    void create(const std::string& name) const;
    void upload(const std::string& name, const std::string& hex) const;
    [[nodiscard]] std::string download(const std::string& name) const;

private:
    [[nodiscard]] os::Path new_path(const std::string& name) const;

    os::Path folder_;
};

} // namespace jvsd
