#pragma once

#include <cstdint>

namespace omnipitch {

/// Bytes in use on the heap, Box2D's included.
[[nodiscard]] double heap_bytes();

/// Calls of `new` on this thread so far.
[[nodiscard]] std::uint64_t allocation_count();

}  // namespace omnipitch
