#pragma once

#include "capture/files/form.hpp"
#include "capture/files/layout.hpp"
#include "linux/files.hpp"

namespace jvs::os {

/// Waits for a file's next bytes, which are good until the next call. They are empty at its end.
/// It may return nothing instead, to say that no more are coming for now.
using ByteSource = std::function<std::optional<std::string_view>()>;

/// Reads a capture in any of the forms of docs/capture-files.md. A file that is cut off gives what
/// it holds and a warning. For one that is damaged it throws Error, after the records before the fault.
capture::Form::Kind read_capture(const ByteSource& source, const capture::Output& output);

/// The same for a file, or with "-" standard input. Errors and warnings name it.
/// `on_wait` is called when a pipe runs dry.
capture::Form::Kind read_capture_file(const Path& path, const capture::Output& output,
                                      const std::function<void()>& on_wait = {});

} // namespace jvs::os
