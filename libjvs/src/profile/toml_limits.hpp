#pragma once

#include <string>

namespace jvs::profile {

/// toml++ recurses for each part of a dotted key, and a parsed value takes hundreds of bytes. So a file's
/// text is measured first. Throws UsageError, naming the line.
void check_toml_limits(std::string_view toml, const std::string& file);

} // namespace jvs::profile
