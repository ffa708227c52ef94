#pragma once

#include <cstddef>

namespace jvs::test {

/// How often operator new has been called so far on this thread.
std::size_t allocations();

} // namespace jvs::test
