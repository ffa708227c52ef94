#pragma once

#include <span>
#include <string_view>

namespace jvsd::web {

struct PageFile {
    std::string_view path; ///< "/index.html"
    std::string_view contents;
};

/// The folder `page`, which the build compiles in. Nothing is ever served from the disk.
[[nodiscard]] std::span<const PageFile> page_files() noexcept;

} // namespace jvsd::web
